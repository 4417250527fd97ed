PRAGMA application_id = 1382642539;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE accounts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  folded_name TEXT NOT NULL UNIQUE,
  roles INTEGER NOT NULL,  -- the sum of: 1 owner, 2 reviewer, 4 administrator
  is_disabled INTEGER NOT NULL DEFAULT 0,
  password_hash TEXT NOT NULL,
  password_kind TEXT NOT NULL CHECK (password_kind IN ('first', 'temporary', 'own'))) STRICT;
INSERT INTO "accounts" VALUES(1,'admin','admin',4,0,'$argon2id$v=19$m=65536,t=2,p=1$HaQIM5BueGGZPGU4GGjyXg$rVULOYmt+2O+KhI2gLMWRr0qMkwMtUzpyJEOMPEgM1M','own');
INSERT INTO "accounts" VALUES(2,'an owner','an_owner',1,0,'$argon2id$v=19$m=65536,t=2,p=1$xAqcPtH8h0PWKs5idiCGSg$DAgM2AJMsQ1D5+SJghxL03P9/cWmBrGtlaWZZEa7haE','own');
INSERT INTO "accounts" VALUES(3,'a reviewer','a_reviewer',2,0,'$argon2id$v=19$m=65536,t=2,p=1$CimDx5AgQ1DQaF6g62Jh0A$evMpz9A5Sh6qrsKpHUNbwXM7TQ2rrhIyfALCjWx0kDg','own');
CREATE TABLE backdrop (id INTEGER PRIMARY KEY AUTOINCREMENT, geojson BLOB NOT NULL) STRICT;
INSERT INTO "backdrop" VALUES(1,X'7B226665617475726573223A5B7B22636F6F7264696E61746573223A5B35332C35375D2C2274797065223A22506F696E74227D5D2C2274797065223A2246656174757265436F6C6C656374696F6E227D');
CREATE TABLE cases (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  account INTEGER NOT NULL REFERENCES accounts,
  state TEXT NOT NULL CHECK (state IN ('draft', 'submitted', 'trial')),
  revision INTEGER NOT NULL DEFAULT 0,  -- grows with each change to its files
  origin INTEGER REFERENCES cases,      -- the submitted case that it is a copy of
  template TEXT NOT NULL DEFAULT '',
  examples TEXT NOT NULL DEFAULT '[]',  -- JSON: what is still as in that template
  title TEXT NOT NULL DEFAULT '',
  model TEXT NOT NULL DEFAULT 'formulas',
  type TEXT NOT NULL DEFAULT '',
  district TEXT NOT NULL DEFAULT '',
  address TEXT NOT NULL DEFAULT '',
  latitude REAL,
  longitude REAL,
  bytes INTEGER NOT NULL DEFAULT 0,
  changed INTEGER NOT NULL) STRICT;
INSERT INTO "cases" VALUES(1,2,'submitted',2,NULL,'','[]','A school','building-fire','school','North','',56.9,53.2,20793,1797849589);
INSERT INTO "cases" VALUES(2,3,'trial',1,1,'','[]','A school','building-fire','school','North','',56.9,53.2,4313,1797849589);
CREATE TABLE contents (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL) STRICT;
INSERT INTO "contents" VALUES(1,X'7469746C65203D202741207363686F6F6C270A6D6F64656C203D20276275696C64696E672D66697265270A666F726D6174203D20320A6C696D697473203D205B7B207374616E64617264203D202772752D313233667A27207D5D0A5B696E707574735D0A666972655F6672657175656E6379203D20275B31652D332C2032652D335D20312F7972270A70726573656E6365203D20302E350A70726F74656374696F6E5F70726F626162696C697479203D20302E38370A65766163756174696F6E5F70726F626162696C697479203D20302E3939390A');
INSERT INTO "contents" VALUES(2,X'6B657074');
CREATE TABLE decisions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  case_id INTEGER NOT NULL REFERENCES submissions (case_id),
  reviewer INTEGER NOT NULL REFERENCES accounts,
  decision TEXT NOT NULL CHECK (decision IN ('accepted', 'rejected', 'returned')),
  comment TEXT NOT NULL,
  time INTEGER NOT NULL) STRICT;
INSERT INTO "decisions" VALUES(1,1,3,'returned','Measure the delay.',1797849589);
CREATE TABLE files (
  case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  digest TEXT NOT NULL,  -- BLAKE2b-256
  content INTEGER NOT NULL REFERENCES contents,
  PRIMARY KEY (case_id, name)) STRICT;
INSERT INTO "files" VALUES(1,'case.toml',213,'e04e649773ec5c893068ecc44b161e545fc63ba1faee19af90a7be5042c1fe23',1);
INSERT INTO "files" VALUES(1,'notes.txt',4,'07ad24dd8e8e1605c7ad7deac03be7b4129cb7922800e84a6d81caee4e2fe049',2);
INSERT INTO "files" VALUES(2,'case.toml',213,'e04e649773ec5c893068ecc44b161e545fc63ba1faee19af90a7be5042c1fe23',1);
INSERT INTO "files" VALUES(2,'notes.txt',4,'07ad24dd8e8e1605c7ad7deac03be7b4129cb7922800e84a6d81caee4e2fe049',2);
CREATE TABLE outputs (
  case_id INTEGER NOT NULL REFERENCES results ON DELETE CASCADE,
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  content BLOB NOT NULL,  -- by zlib, of that many bytes
  PRIMARY KEY (case_id, name)) STRICT;
INSERT INTO "outputs" VALUES(1,'result.csv',487,X'789C7590DD6E84201085EFF759462BA8284F6388CCEE4E8A60F9B1DDB7EFE86E9336B173010C9CCC770E1FC5F84CF901C5538605F33D58B81513F91AD1820B9F18A1AC2BAF9B71052165E3AD8976C2184304FC9A31A5E9A97B354F39EE7A9329F80409E7E02DEF39ACE068A19C60C36869E6830F19617FA7437C213E6D648B7153A4F40EE2ED11C11BDA10726407AAEEF4EFEA14562388BA6DFED488D5007B09686AEEA568859270254FE9CED1B8CE511159C38253D8D09EC2D40FAC7FC1867E6CF7509CF2C6B304568ADB657584E93FF012F8D3ABD94417E06A5C429EA7EBA1EB7BD58C4DAF851C15E39B11FA5A4BA5DA61D09D949DD48C17628F7A98392C4821DA46ABC3D4E51BDB109610');
INSERT INTO "outputs" VALUES(1,'report.html',719,X'789C6D524D6FDB300CBDE757701EB0A64015C709D02EAD6D6048D7D386055876D82E832CD1333159F224DA81FBEB2727CD100CBD88788FC47BFC50FEE6F1CB76FF7DF7111A6E4D39CBA70046DA5F4582369908943A861659826AA40FC845D2732DDE2767DACA168B64203C74CE7302CA59461BCB0EA4B929340EA4501CC10D902526694450D26091FD1369983B817F7A1A8A647B12105F51F59E78143B67488D17CA1A6BD91B16C12BB8B2CEE2D503041E0D9E98DE0659A3206BE894529E3A7E2D37F933B1C1F243AC6A9C33797AC2B33C7D99BD727A9C36915DD44430CB3B5046865024D5388925E567A9119C8555068FA8B0ADD0C36AB9BA85F9B7FDF61AAA113C85DF95EBAD86E5225B2CF3B4BBD419D06B521CE76C3B43189232AFCA33C8D3AA849D7703EAFB6882D0A10FCEBE7BBBDE3C84A330B81A344A6E26A79A3CC29CACA681742FCDCFA9E21A288064685D60C84327EDD9FAD0381327C816EBE532437197A753B60409234A0FB5F380B1BD311EB0EB39BEC00D828F3F05C302F6CD248AC8E1481B6A89A76E5EB54071FB9FFADCF7225BADEBE77B78428D5E1AF8240F1029F1F4E306A467520603DC6D40C6D56DD6D78BD3E6D297DBA4A7EFFB17DDDAEE3A');
CREATE TABLE results (
  case_id INTEGER PRIMARY KEY REFERENCES cases ON DELETE CASCADE,
  standing TEXT,  -- JSON
  summary TEXT NOT NULL) STRICT;
INSERT INTO "results" VALUES(1,'{"cautions":[],"conditions":0,"decided_by":"","limit":"1e-6 a year (ru-123fz)","lower":6.499999999999997e-08,"measure":"Yearly risk to one person","range":"[6.4999e-8, 1.3001e-7] a year","simulated":false,"upper":1.3000000000000008e-07,"verdict":"complies"}','{"blocks":[{"kind":"paragraph","simulated":false,"text":"Proved: one person''s risk of death by fire (individual_risk) is at most 1.3001e-7 a year for every input in the ranges. That meets the limit of 1e-6 a year (ru-123fz: Federal Law 123-FZ, articles 79 and 93).","verdict":"complies"},{"kind":"paragraph","text":"An evacuation probability of 0.9923077 meets the limit for all the other inputs; below 0.984615 it is met for none."},{"kind":"heading","text":"The bounds"},{"headers":["Quantity","Refined bounds (proved)","Naive bounds (proved)","Monte Carlo (estimate)"],"kind":"table","rows":[["One person''s risk of death by fire (a year)","[6.4999e-8, 1.3001e-7]","[6.49e-8, 1.31e-7]","9.746e-8 +- 5.9e-11"]]},{"kind":"paragraph","text":"The bounds hold for this model and these ranges. Not covered: collapse of the building; people who cannot leave unaided; harm to rescuers and neighbours."}],"outputs":["result.json","result.csv","report.html","declaration.html","note.html","explanation.html"],"problem":null,"standing":{"cautions":[],"conditions":0,"decided_by":"","limit":"1e-6 a year (ru-123fz)","lower":6.499999999999997e-08,"measure":"Yearly risk to one person","range":"[6.4999e-8, 1.3001e-7] a year","simulated":false,"upper":1.3000000000000008e-07,"verdict":"complies"}}');
CREATE TABLE sessions (
  cookie_hash TEXT PRIMARY KEY,
  account INTEGER NOT NULL REFERENCES accounts,
  token TEXT NOT NULL,
  expires INTEGER NOT NULL) STRICT;
CREATE TABLE submissions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  case_id INTEGER NOT NULL UNIQUE REFERENCES results,
  time INTEGER NOT NULL) STRICT;
INSERT INTO "submissions" VALUES(1,1,1797849589);
CREATE INDEX cases_of_account ON cases (account, changed, id, state, bytes);
CREATE INDEX cases_of_origin ON cases (origin);
CREATE INDEX files_of_content ON files (content);
CREATE TRIGGER unused_content AFTER DELETE ON files
  WHEN NOT EXISTS (SELECT 1 FROM files WHERE content = old.content)
  BEGIN DELETE FROM contents WHERE id = old.content; END;
CREATE INDEX decisions_of_case ON decisions (case_id);
CREATE TRIGGER frozen_case BEFORE UPDATE ON cases WHEN old.state = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
CREATE TRIGGER frozen_new_file BEFORE INSERT ON files
  WHEN (SELECT state FROM cases WHERE id = new.case_id) = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
CREATE TRIGGER frozen_file BEFORE UPDATE ON files
  WHEN (SELECT state FROM cases WHERE id = old.case_id) = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
CREATE TRIGGER frozen_old_file BEFORE DELETE ON files
  WHEN (SELECT state FROM cases WHERE id = old.case_id) = 'submitted'
  BEGIN SELECT raise(ABORT, 'a submitted case is frozen'); END;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('accounts',3);
INSERT INTO "sqlite_sequence" VALUES('cases',2);
INSERT INTO "sqlite_sequence" VALUES('submissions',1);
INSERT INTO "sqlite_sequence" VALUES('decisions',1);
INSERT INTO "sqlite_sequence" VALUES('backdrop',1);
COMMIT;
