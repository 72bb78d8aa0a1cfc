SELECT id, title, price FROM books WHERE author = $1 AND price < 40 ORDER BY title LIMIT 20;
SELECT count(*) FROM loans WHERE returned IS NULL;
SELECT b.title, a.surname AS writer FROM books b JOIN authors a ON a.id = b.author
    LEFT JOIN loans l ON l.book = b.id WHERE a.country IN ('fr', 'be', 'ch') ORDER BY 2, 1 DESC;
SELECT shelf, sum(price * copies), avg(price) FROM books GROUP BY shelf
    HAVING sum(copies) > 10 ORDER BY shelf;
SELECT reader, rank() OVER (PARTITION BY branch ORDER BY total DESC) FROM
    (SELECT reader, branch, count(*) AS total FROM loans GROUP BY reader, branch) AS t;
WITH late AS (SELECT reader, due FROM loans WHERE due < now() - INTERVAL '7d')
    SELECT DISTINCT r.mail FROM readers r WHERE EXISTS (SELECT 1 FROM late WHERE late.reader = r.id);
SELECT CASE WHEN copies = 0 THEN 'none' WHEN copies < 3 THEN 'few' ELSE 'many' END,
    COALESCE(subtitle, title) || '!', tags[1], price :: NUMERIC(8, 2) / 100 FROM books;
SELECT id FROM books WHERE title LIKE 'a%' OR printed BETWEEN 1900 AND 1950
    UNION ALL SELECT id FROM maps WHERE NOT folded;
INSERT INTO loans (book, reader, due) VALUES ($1, $2, CURRENT_DATE + 21) RETURNING id;
INSERT INTO readers (id, mail, branch) VALUES (1, 'a', 3), (2, 'b', 3), (3, 'c', NULL)
    ON CONFLICT (id) DO UPDATE SET mail = excluded.mail;
UPDATE books SET copies = copies - 1, changed = now() WHERE id = $1 AND copies > 0;
DELETE FROM loans USING readers WHERE readers.id = loans.reader AND readers.banned;
CREATE TABLE books (id BIGINT PRIMARY KEY, title VARCHAR(200) NOT NULL, price INTEGER DEFAULT 0
    CHECK (price > - 1), author BIGINT REFERENCES authors (id) ON DELETE CASCADE, tags TEXT[]);
CREATE UNIQUE INDEX by_mail ON readers (lower(mail)) WHERE mail IS NOT NULL;
ALTER TABLE loans ADD COLUMN renewed BOOLEAN DEFAULT FALSE, DROP COLUMN fine;
CREATE VIEW stock AS SELECT shelf, count(*) FROM books GROUP BY 1;
GRANT SELECT, INSERT ON loans TO clerk;
BEGIN;
COMMIT;
