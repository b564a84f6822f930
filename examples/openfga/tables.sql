CREATE TABLE memberships (user_id VARCHAR(50), team VARCHAR(50), PRIMARY KEY (user_id, team));
CREATE TABLE documents (id VARCHAR(50) PRIMARY KEY, title VARCHAR(100), team VARCHAR(50));
CREATE TABLE permissions (
    user_type VARCHAR(50), user_id VARCHAR(50), relation VARCHAR(50), object_type VARCHAR(50), object_id VARCHAR(50),
    except_ids VARCHAR(4000),
    PRIMARY KEY (user_type, user_id, relation, object_type, object_id));
CREATE VIEW visible_documents AS
    SELECT p.user_id, d.id, d.title FROM permissions p JOIN documents d ON d.id = p.object_id;
INSERT INTO memberships VALUES ('anne', 'finance'), ('anne', 'staff'), ('bo', 'staff');
INSERT INTO documents VALUES ('1', 'Budget', 'finance'), ('2', 'Handbook', 'staff');
