-- A state file of schema version 1. Every later release must open it, so never change it.
PRAGMA application_id = 1651665776;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cards (
        user INTEGER NOT NULL, id TEXT NOT NULL, body TEXT NOT NULL, at INTEGER NOT NULL,
        PRIMARY KEY (user, id)
    ) WITHOUT ROWID;
INSERT INTO "cards" VALUES(11,'4e6af68c4f31c784586b','{"question":{"rulebook":"PL","distance":"700","mode":"G","gradient":"12","speed":"60"},"view":"answer"}',1797733283);
INSERT INTO "cards" VALUES(11,'6d8a7248d67413d11e3c','{"question":{"rulebook":"PL","distance":"700","mode":"G","gradient":"12","uphill":true},"view":"answer","awaiting":["speed"]}',1797733283);
INSERT INTO "cards" VALUES(11,'8b7ceda222e9ab3af52b','{"question":{"rulebook":"CZ","date":"2026-01-05","distance":"700","mode":"P","gradient":"10","speed":"90","kind":"freight","length":"620","mass":"1800","braked":"1500"},"view":"answer"}',1797733284);
CREATE TABLE inbox (
        arrival INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, body TEXT, at INTEGER NOT NULL
    );
INSERT INTO "inbox" VALUES(1,'1000:2405148694',NULL,1797733283);
INSERT INTO "inbox" VALUES(2,'1001:2068425324',NULL,1797733283);
INSERT INTO "inbox" VALUES(3,'1002:371648199',NULL,1797733283);
INSERT INTO "inbox" VALUES(4,'1003:1182607310','{"update_id":1003,"message":{"message_id":7,"chat":{"id":12},"from":{"id":12,"language_code":"en"},"text":"700 P 12 60"}}',1797733284);
CREATE TABLE replies (
        turn INTEGER PRIMARY KEY, chat INTEGER NOT NULL, user INTEGER NOT NULL,
        asked_in INTEGER NOT NULL, checksum INTEGER NOT NULL, message INTEGER NOT NULL,
        attachments TEXT NOT NULL, card TEXT, after_card TEXT, at INTEGER NOT NULL,
        UNIQUE (chat, asked_in), UNIQUE (chat, message)
    );
INSERT INTO "replies" VALUES(1,11,11,1,2922601849,2,'','4e6af68c4f31c784586b',NULL,1797733283);
INSERT INTO "replies" VALUES(2,11,11,3,4141189093,4,'','6d8a7248d67413d11e3c','4e6af68c4f31c784586b',1797733283);
INSERT INTO "replies" VALUES(3,11,11,5,2219396523,6,'','8b7ceda222e9ab3af52b','6d8a7248d67413d11e3c',1797733284);
CREATE TABLE users (id INTEGER PRIMARY KEY, language TEXT, rulebook TEXT);
INSERT INTO "users" VALUES(11,'pl','CZ');
CREATE INDEX replies_by_user ON replies (user, chat);
COMMIT;
