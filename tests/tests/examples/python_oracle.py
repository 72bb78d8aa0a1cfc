"""Writes Python sources, each with the verdict of `ast.parse`.

`library N` gives every Nth file of the standard library. `mutants N` gives N seeded copies of its
files, each with one token deleted, added or replaced. `given` judges the sources on standard input,
which are parted by U+0001. `outlines N` follows each valid one of every Nth file with a record of
its classes and functions. A record is `VERDICT LENGTH NAME`, a line break, and
that many bytes.
"""

import ast
import io
import pathlib
import random
import sys
import sysconfig
import tokenize
import warnings

DEFINITIONS = {ast.ClassDef: "class", ast.FunctionDef: "def", ast.AsyncFunctionDef: "async def"}
MAX_MUTATED_BYTES = 12_000
PUNCTUATION = """( ) [ ] { } , : ; . ... = := -> * ** / @ + - ~ < == != |= if else elif for in not is
    and as with async await lambda yield from import del pass class def try except finally global
    match case _ None 1 1j x 'a' b'a' \\""".split()


def emit(name, source):
    try:
        ast.parse(source)
        verdict = "valid"
    except (SyntaxError, ValueError):
        verdict = "invalid"
    sys.stdout.buffer.write(f"{verdict} {len(source)} {name}\n".encode() + source)


def library():
    root = pathlib.Path(sysconfig.get_paths()["stdlib"])
    return sorted(path for path in root.rglob("*.py") if "site-packages" not in path.parts)


def outline(node, depth=1):
    for child in ast.iter_child_nodes(node):
        what = DEFINITIONS.get(type(child))
        if what:
            yield f"{'  ' * depth}{what} {child.name} {child.lineno}-{child.end_lineno}\n"
        yield from outline(child, depth + bool(what))


def emit_outline(path):
    try:
        lines = "".join(outline(ast.parse(path.read_bytes()))).encode()
    except (SyntaxError, ValueError):
        return
    emit(path, path.read_bytes())
    emit(path, lines)


def tokens_of(path):
    """The text of a valid file and the places of its tokens, or None."""
    try:
        text = path.read_text(encoding="utf-8")
        ast.parse(text)
    except (SyntaxError, ValueError):
        return None
    starts = [0, 0]
    for line in io.StringIO(text):
        starts.append(starts[-1] + len(line))
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    places = [
        tuple(starts[row] + column for row, column in (token.start, token.end))
        for token in tokens
        if token.string and token.type not in (tokenize.COMMENT, tokenize.NL)
    ]
    return (text, places) if places else None


def mutants(count):
    rng, known = random.Random(1), {}
    paths = [path for path in library() if path.stat().st_size <= MAX_MUTATED_BYTES]
    while count:
        path = rng.choice(paths)
        if path not in known:
            known[path] = tokens_of(path)
        if known[path] is None:
            continue
        text, places = known[path]
        start, end = rng.choice(places)
        other = rng.choice([rng.choice(PUNCTUATION), text[slice(*rng.choice(places))]])
        new = rng.choice(["", f"{other} {text[start:end]}", other])
        line = text.count("\n", 0, start) + 1
        emit(f"{path}:{line}: {text[start:end]!r} to {new!r}", (text[:start] + new + text[end:]).encode())
        count -= 1


warnings.simplefilter("ignore")
match sys.argv[1:]:
    case ["library", step]:
        for path in library()[:: int(step)]:
            emit(path, path.read_bytes())
    case ["outlines", step]:
        for path in library()[:: int(step)]:
            emit_outline(path)
    case ["mutants", count]:
        mutants(int(count))
    case ["given"]:
        for source in sys.stdin.buffer.read().split(b"\x01"):
            emit(source, source)
