-- Format 3, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_entries (
      seq integer primary key, at integer not null, patient_hash blob, user_hash blob,
      request_id text, address text, client text, organization text, source text, outcome text,
      details blob not null, mac blob not null) strict;
INSERT INTO "audit_entries" VALUES(100000,1797768000651,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003742CEEC167ECABB5E39E8CE0F85C373B6F34F7E42F86FFDCA236E02065125117',X'E59A9079FDD062FB58E03790BD0017F878F25A7B460B27FD1F21EE7FB2E95997');
INSERT INTO "audit_entries" VALUES(100001,1797768000627,NULL,X'0513DB5D860F1E839796058E10DC5C','04695847-0785-48bd-b5a7-031964627605','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'000370AE95825514BBAB43E69D470E08A6CA4C4EC3F9D76DB1C2F011B77976D972CC589A8C10894FB7577B4C91DF92D4AAFC533399A0FEF5995D65E1B43122585AB45F36C7E271FBA5BD0C914AF745A55CBD947188E62219A3FEC9',X'426BFDACBA62C9CAECD9702C3AD4A5ECB2900025D81FCED3954068DDCAA9331B');
INSERT INTO "audit_entries" VALUES(100002,1797768000649,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00037FF8C2FE8E066B38F71B31328C4B98413E5D9EFB549934FFBB4CBA2295FF6ED9',X'CFF35458D997A15D102A61BCCBE49909B55E1A1B82BE8572EA84DD12B7B97A6E');
INSERT INTO "audit_entries" VALUES(100003,1797768000711,NULL,X'0513DB5D860F1E839796058E10DC5C','079e0199-ccde-45c0-89ec-31c295cd47dd','127.0.0.1','ehr','1.2.246.10.99999999.10.0','database','success',X'0003F43BEBD6FCBC7D2C3E9DD2943760479E41364EA72E66581BDD3FDCE6C9D32C46A113C1434F6FC55810DCE10A2F7B454D35DD714F46BCB4B5E2F05640207DC1C4727699E9FB19E7458B6AF366FF6B708EC5B8C6F14F4453E81B44',X'46DDB4D50F719F68A33C34F9B6C0E6F36465B0D105FB3914B08D9FA08C78E356');
INSERT INTO "audit_entries" VALUES(100004,1797768000988,X'393EB4D88324B61EABBC54CE704612',X'0513DB5D860F1E839796058E10DC5C','115b2834-8a45-4ba0-b985-ddb8b405a6ec',NULL,'ehr','1.2.246.10.99999999.10.0','kanta','success',X'0003DEFFA218E86033889AF365F1BABE5438FF8E8A83F310C4F743A3D05D8F03FF48FDE052C74B97FA00B7479C33EEECC069E3AD6BCA08AF0C967D7B76EBA5D1A58A1A8F93C1256045B3573D1233149E90B00C966C8EB59A56F570E342FE994D8BC97C70212E9023434CB6B5007716A256C640571F4CE810011D7F296F322A9DBC78C3B14E1B2FB90209A029AFF22384D29C3F718A769436530FAB9032E5D4433CFF15F316E3FA1E62D54746',X'D2F92FD512AFE5303E923E036C5F2B9E691BC27323C537C44C83654C776A89ED');
INSERT INTO "audit_entries" VALUES(100005,1797768001372,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'00039E7892CA00FD86307896F5C189BB0847569C1B8865F65A301C7E3ADA63BB59537B093A7A9EF7FD900440A47C266E56987E5E24CD444759C200FEB3634808C01446006D860D5BFFCE71002D1D0776B2B407C16A71C2F8FA2A60715873EC05B6CF252140',X'E6FE1A7B5811CA94C92B5509FE6417D07EBD84E20F6AB6AA2C69D17FD29B02AF');
INSERT INTO "audit_entries" VALUES(200000,1797768001298,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'000341D02EFE7BF21608D0938FD9CC46332C7586A9FED4B49C110CBC24DB4DF36ED7EEB7A2980D562EBAB73284484C51AD202585A99F60EB02AB4400A1555149E0AB767E5CD9A44542C2FB0386A459217CEE93B151B3C0B5EA3916F28E6B1F75084D1EDEDA',X'E51BDDD88F9A6A2C7C1433AFE4EEEDFFEA3BBA7A0B2060D45D01B50C03DB918B');
INSERT INTO "audit_entries" VALUES(200001,1797768001288,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'0003A5115B952F77C90E1071E72F65BE5639610D2516CCC5B963E194C2AEA151203274A224FE47EB1A80544F9B42B89C0824D07EC43494F7AFC1B106DBB813785210CAA708B10464D63813569EEB1C366325E8D1F4395725FAACC7459875C2E3AFA7D84E41',X'49BE3EFB3EA1FD12A11C47A653438C0056CD17F5235951C8F6EECCE879C322EB');
INSERT INTO "audit_entries" VALUES(200002,1797768001289,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,X'000333AD0AAEAC06A79A53389E62B3DF59A8F09528BB9FE1C742445B38562F53C697BE8DDF1B679A14516A9C47B4B4B8383292D384BD249E27B1E2A8E71E0338DACDEEC16D533B8F6B84C5900251889B836D610BE85A24405E0AC9F1E92BEC5C7A4A62D44B',X'9C0BAC9817514374A8C24A8FCCDBC312842AC14F5BC4C5D612E9488ED8572AC8');
INSERT INTO "audit_entries" VALUES(200003,1797768001330,X'393EB4D88324B61EABBC54CE704612',X'0513DB5D860F1E839796058E10DC5C','320aa58c-b7db-4dfe-9e13-187f750dc2ac','127.0.0.1','ehr','1.2.246.10.99999999.10.0','kanta','success',X'00036ED4C15CE564C6C255165341E03CE252D10AF6FBD9B47CD8BC92AD37EA8A557814353ACB89586FE162B15BF87D6C8ED0ECD0C9216253C734F899AFDC800559CF6493E8CCB3C195DC31FB62551C4572129F3F5DE6CCF77DFF71F946B59C4649C4ADA81CFD21F087B04F6A4E4578FE4101116EA25B4B5213B6998D35A4AF5FE3B51AB08CFCCB27BDCBDDB0DA9C3B1D0C07E813D6C65A2711B0CDA9FCB5CE31A534418F03670E78A928',X'CB7DBFB1EF8BB24A922D2B3E413E8E3C266EA7C767CAE8DC5650614F63E25DEB');
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
CREATE TABLE audit_log_users (seq integer primary key, user_hash blob) strict;
CREATE TABLE observation_head (head bigint not null, retry_after bigint not null default 0);
INSERT INTO "observation_head" VALUES(2,0);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797768000979,'O2FTWaBIgRTrBlL_V9Df06tr','2ng0103K6RxnSFzanbnUYF77','3.QYAEg0Z1psyQnSkeFyXbfsG9bm6GlFyyFauikMjgNYSoU2LdNKL9vczOh1h5dQwi4oUl70dWFjrr8Un6KBJrCu1oY1Q9pgt0Uy3SlyR-BVqfg5EE_EcturIr95U3ljA_GWJCL4lbxXBSifukYoudfLFgqC39toc0iO4durwegokv3xChzs3qBQEOZfJv6WlwJAXiifWajsJNbllLIUsvmJHUqga0HC60UjJwnHrrS4ejMDGcKmz3bSmPIMl1c25L5GdqgFwESuAg8CaXNapWU_R6KlDnBfQhrGYXVIkH46e16hJhaKW1eEJHPkgD1cYWZUrYbyNY3OJRpeZ1MWNfIgLsglDdn95OuB5CC2QurQ1GtslN1VdYA7NSlhGjATK73Ajl5Mg71ovDnFs172IEXhBbOG48DrA2Zqyp_OnsHdD5ZePyLZqq4MWqOKXNiSoUAyP1-DWv-ElohcCI5tllmp2wV-xocVXJNkNRI4Vedg');
INSERT INTO "observations" VALUES(2,1797768001322,'O2FTWaBIgRTrBlL_V9Df06tr','2ng0103K6RxnSFzanbnUYF77','3.m9ESv4zTJ1kMwkzyDRStoGci_vcv2JRzR0wLq8cKY2sW5VASzw-PPIC5Tc9fzdk8a2VDDJq2_ynx4_QXE3rtxy1c2PAjI90eUdUAAR1Ps5_4TuB02yZ2cqIRs4xmj6zohzhTATtYvhWlTFmfGZhGI1Azc-fp_OQ3rztmzkaK-8Q8G4i9_kQo1kGAlTbBuLHMY5FL2R0vE_d1NYOcrt2JM80bGKQIdKSSN7eIv_dC9X_0SQ3Huwow-5yoD9vXElOGF0Bo8k9-U5TmEKgX2Uyb6VGyfGAOjMuZmT0dKHJobo_Oy9t2XtkBY8pmC2k3duWwr5MCS6ZPGhPzOsvu2r1UqRZz5UNEVekiPhDuBg6aSv21oDeBw893eYWH1MWDKr2-mpeXwoqC9vZhRajFsbW4LTUsTVVi64Z36HUmM_5RiHATztxU6YChT9BO-iEAz34TbvdhHWdOgBHO9yb27Yn1i0RJ2ktd7XrBfEd2NIf_Rw');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
INSERT INTO "schema_version" VALUES(3);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','AwJRoURgOi2ppQMVX3hziuo4m2-kbYvfyHfWcHJ0313VHwFKxRpQ06jOe7No8dzKmYJjaMTIWfxcZwwO');
INSERT INTO "storage_keys" VALUES(2,'chain','R-8fLfJfPBTFtFYjDjuaHJF78vxr37i30002EkS6wYR-ALyHNTbZsGEOH7KSzOzYaRCATD1Bq4K7kvqI');
INSERT INTO "storage_keys" VALUES(3,'data','ZCaQFG4-d9zpAn7x2So04c75zGkES-DV7UEuv159y9_c5C4DHTRxJJLXeytnav1vTLSXNc8Rhd3z0XgP');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0, failures integer not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('e03002d4-ec0a-449d-93bc-d0beeaf00241',1,'O2FTWaBIgRTrBlL_V9Df06tr',1797768001013,'3.z--xAyVUjIQ-8-bo3NiPiSfe0tUymaBv31lugQyoce40t5EnElLhdLWOLVoB83xx1cizQly58i1KWYbHPsBl_XJVzVRXEYi0RMTkAksox1vP_w2mRyKTeMFyg3keZj8CuYhPOUa-PH2Z8V8t2Ae5lSDeFlbTrHf3oKVUxdaDpwCI66q4hnGvaqCDiCsffI2dbkHsM-6s3HGQ');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('e03002d4-ec0a-449d-93bc-d0beeaf00241',1,'Gs-5-4X_obq9');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('e03002d4-ec0a-449d-93bc-d0beeaf00241','ehr','ward','3.7F4TRjFlksjLrNO_rrYVVEI2Wufb2_AEcJyLI_SdAMZH34MJDRtnECNnjWwq9vbHpeUFC0KRaJw79LcVGE1kgzJD9g8DFN7TkLelovOL1oFK_XVcamOaCJjeFrZNHffjN0MJjBwhgftbUJWQG2Y55mtuO_VSIDDAGpuRqVHyLvzm_upFNuxuRLbE2xt0YDn1Oqovtxkpwk7CKDzUiS8rGzzub3VvscPwfwbYcRBYxC10ATWqumI4Z5cvf9bnS3r32fCajuZ1MYHgGDaqq7yAMR8','30 3 * * *','Europe/Helsinki',NULL,1800360000626,1797816600000,1,0,1);
CREATE TABLE sync_outages (
      scope text primary key, first_run text not null, failures integer not null,
      cause text not null, may_be_of_query integer not null, last_at bigint not null,
      retry_at bigint not null, paused_at bigint);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('e03002d4-ec0a-449d-93bc-d0beeaf00241','O2FTWaBIgRTrBlL_V9Df06tr','3.7pP9dcN7V1Cmp_1nDDh3Yv4Kju0MhFbPWQyMD4Wk5NIB4G-Vv9fr','3.0mbuMZB6P35lXAKW4AWTRDQt9SN_LbVztMXjJl3QXnffRe1HzUPG6gbvmCUSHLDl00qxy7OrTdEIm6OQMHbMTACh6G-lONlyiIOLzkKODcNvh4dkn1Fn_DbEdThkw-wUhA7hwJBrjN6X-6a9wQP4utQg0WN3qX00FJOTr6r9BanouZqNMIt5jl_cnQ4-ZYxBoXYYJS-x7-KPTC32GQYl-2DRBWndVdCIrSpupqxgodnLDoxRglcSka42Br1AaPvyS0NzOHvGbnIs4Y5qLPA1vPWKD8RImfX3D54ccc033U_h8fVbeSYpFwuASYqcYmrNIijp8xIdsPIHOza3U31Wohq0KTFDyYfesf0f',1797768000900,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('115b2834-8a45-4ba0-b985-ddb8b405a6ec','e03002d4-ec0a-449d-93bc-d0beeaf00241','succeeded',NULL,1,1,0,NULL,1797768000716,1797768001016,1797768001016);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('e03002d4-ec0a-449d-93bc-d0beeaf00241','O2FTWaBIgRTrBlL_V9Df06tr','4hKIOrK4qW9yygYctQFkm2p_',1797768000900,'3z.qPS9gKerY8tKi07SbtT14dNFI968OP-RAFFSYLQHuWy4VBbL7o9RjG3YyN4Lv3AlewAwYZLAcwR9O5XT3bMYe6HzNF12swBjAhYunz_hZxFwZn8JmlA8poHubNm--n896gd7m0fB44wswGecAcYgzmwD2Ovhl_GIYzQSN_4y8f5epPlHVnUFDL8oCHguvPzyj1CoYIgq6Femh32c0aNUox-MhTmveBx5n4S8bE-zVqri5JWqOSbwWa9ovB7Br0LAhwTOLYfNbfjgG8W3OyvgxSA0-cz0PeEJpqbvtUz7FRv3qP4Ez-NEB4m7BXIYz02zVm5O26sAAiNkf7BIsWiy7jn_eVevppZBWk31Zq_Zf4Db6oOvSN1uKSkLF5T-z0Rq8uDXHD05OXiVlBjcC_wXkFKwOahqUig1ZLZh1kY9bwC4hwOlQ0TLF4i_qx1dC6ccFmUuqx1tC4NpiZ-zPxgcv2O1pBo3uNvP-sjURg955JZ0Fecci5KuPwMK8DRhQa65YphTO_KmQtW1Nns_9QEX1c927WOAENxMlPresj7chmFhtmrrPrZZYtvRwXdYZXzGaZ7tFIrpQYaqktILFP6YfDz0fEaYABqAcZFC0bFOpp8kfabOoPFoCDP5UQP-azSkDBZ85qxd_x4zAe0_4RQViqkdzyoZ_G0SQS6MXI_qFO3xU6Rtt-Vkh7BBzsfX5rCdeRGNnOO0sckM-rzNk8NjWG2eEBu2sm3lefG7xgWmM82gGFBtv63EwEqFWCI_Ze0iGkvnQxPqot7mlniR71iOSFHzSDpKGSdQvkjVBJ9MMpullSM_24pmaGrO8wXIGAUpaU1Icrr5SlFPMo7qeu7gXFH-53mjPvvUN1aa_IQo_xR6CEcy-n6k2BmX118ZimIEkrC4gtx62WhET8Lr-54mRzK20jOufFppqg2qsVnRDtks6F_iv2Ffbje7uscRoOC8nSm4E5oux1sljejEjfftjYPjWvph06EBBUvQ7hovisYT-gVS23yyH3P5JLQ7KE06nn1B1E0cGk1WfFmBzHrO8aHbRdiaxeUwnK53-M5VCdzrkIsJYnRpFTrW5FmtUaluvq1QwvrPvb4QloTQTsOTnbnWfDYj5orzM8simcuGPqs0UkOTsjRC3LKfpRpTaaYTXCKlbAkXqquidEy0lUMYRDOw8egZnvTyavy1BWCTM0yGJw0BkAHCTU4swMNJ7MDeQ1Za1r4qhX1ePM8b22_WkXlkKcYMQuLRrI91UqQLYftUErjUaF3Pjv-_hPudcqX6U_QzjrqYZnCZvmOyUT58NO9MLy7E4oaNr-kVVzM8wb0edDVEJv3tDvRjD47u0XHpJOheL-O_5aOGSlvnfP__XeylKGzMtDPIeUxaQYii3qFSOczIq0MWr53pISQb2I5FyelHv4GgPv2RjJonlIhmZph2N4adV2PLOjIHWAfkWUHovXmwTwrOrBn4cCxiomZIiL5P3KufRuHRBC3WoVRCKCD2xmsNuKPUyY3JI4YLepBZpUtJoqESaOqwTYb80lbGyG75cBc70HHFsJkcR2uDeE6z4MFFREOQz8T2RKKp_LnIIFJEC7bVFyXUQUge4S2DpnNtJkXDE-nHqm3Go6BlWlCq8HJLkcDSHxZdQTJpNfdeFXhHIQpl4VPCf_naoalVchLYcy6NBGYVAxNH9FVee2MPtW5R3OElMBo33qkQLdvp4WrE23VFAkKK0wwVzZF_spcVkDsm_-kRo64Sk1PommSugOshdRfSHcPhcPqu2z-s3OOqeO25OwTcRgotBhjojrwshZMSe7Lo53IhUQDGWAYUxYJSJXx8mta3tsoA0jcjVVNRyqg3saWnynuSQL1KM5slUWXu5hHel4tbqcQiEN7PNoC5nSXkalgcmq2H43fkm4rEYDt4KR5kWfWKTQHG1YxSWiR-hPQnPiupRRgiIKjSGW52i43Fn43c67wJ9j1pzFPZo8Q8UDgZzFz2kVspOyUWok8JHIFV6QnVTPLXClp8fS73LRgFMnUZe5Jf1_eeZej2',1);
CREATE TABLE webhook_outbox (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      destination text not null, payload text not null, attempts integer not null,
      next_attempt_at bigint not null);
CREATE TABLE write_probe (filler blob);
INSERT INTO "write_probe" VALUES(NULL);
CREATE INDEX audit_log_by_patient on audit_log (patient_hash, seq);
CREATE INDEX audit_log_by_time on audit_log (at);
CREATE TRIGGER audit_log_no_update before update on audit_log
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE TRIGGER audit_log_no_delete before delete on audit_log when old.seq > coalesce((select max(seq) from audit_anchor), 0)
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE INDEX sync_snapshots_by_time on sync_snapshots (fetched_at);
CREATE INDEX sync_changes_by_patient on sync_changes (patient_hash, list_id);
CREATE INDEX sync_changes_by_time on sync_changes (at);
CREATE INDEX sync_runs_by_list on sync_runs (list_id, created_at);
CREATE UNIQUE INDEX sync_runs_one_at_a_time on sync_runs (list_id) where finished_at is null;
CREATE TRIGGER observations_move_head after insert on observations
      begin update observation_head set head = new.seq; end;
CREATE INDEX observations_by_patient on observations (patient_hash, seq);
CREATE INDEX audit_entries_by_time on audit_entries (at);
CREATE INDEX audit_entries_by_patient on audit_entries (patient_hash, at)
      where patient_hash is not null;
CREATE INDEX audit_entries_by_user on audit_entries (user_hash, at)
      where user_hash is not null;
CREATE INDEX audit_entries_openings on audit_entries (at, seq) where seq % 100000 = 0;
CREATE INDEX audit_log_users_by_user on audit_log_users (user_hash, seq);
CREATE TRIGGER audit_entries_no_update before update on audit_entries
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE TRIGGER audit_entries_no_delete before delete on audit_entries when old.seq > coalesce((select max(seq) from audit_anchor), 0)
      begin select raise(abort, 'the audit log is append-only'); end;
CREATE TRIGGER audit_log_closed before insert on audit_log
      when exists (select 1 from audit_entries)
      begin select raise(abort, 'a newer release has taken over'); end;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('observations',2);
COMMIT;
