-- The source as it was when the samples were stored. Row 3 breaks the CHECK of the table that the dead letters came from.
CREATE TABLE things (
  id BIGINT PRIMARY KEY, amount INT, changed TIMESTAMP(9), label VARCHAR(20), price DECIMAL(10, 3), ok BOOLEAN, small REAL,
  large DOUBLE PRECISION, bytes VARBINARY(4), born DATE, opens TIME(3), local_opens TIME WITH TIME ZONE,
  seen TIMESTAMP WITH TIME ZONE, token UUID, details JSON);
INSERT INTO things (id, amount, changed) VALUES (1, 1, '2025-01-01 00:00:00');
INSERT INTO things SELECT n, 5 - 2 * n, '2025-01-02 03:04:05.123456789', 'Zoë, "007"', 1.500, TRUE, 0.1, 1e-300, X'00ff',
  '1999-12-31', '08:30:00.250', '08:30:00+05:30', '2025-06-01 12:00:00-03:00', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', JSON '{"a":[1,null]}'
  FROM SYSTEM_RANGE(2, 3) numbers (n);
CREATE TABLE flagged (id BIGINT PRIMARY KEY, sent TIMESTAMP);
INSERT INTO flagged VALUES (1, NULL);
