%define api.pure
%define api.value.type {unsigned long long}
%code {
#include <stdio.h>
#include <time.h>

static const int codes[] = { /* TOKENS */ };
static unsigned short kinds[1 << 21], *next, *end;
static YYSTYPE checksum;

static int yylex(YYSTYPE *value) { return next < end ? codes[*next++] : 0; }
static void yyerror(const char *message) {}
}
/* RULES */
start: parse_toplevel { checksum = $1; };
%%
static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    end = kinds + fread(kinds, 2, 1 << 21, fopen(arguments[1], "rb"));
    double best = 1e9;
    for (int round = 0; round < 5; round++) {
        next = kinds;
        double start = now();
        if (yyparse()) return 1;
        double seconds = now() - start;
        if (seconds < best) best = seconds;
    }
    printf("%llu %f\n", checksum, best);
}
