-- Format 2, as the service stored it on 2026-12-19 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
INSERT INTO "audit_log" VALUES(1,1797681600297,'cad0d29d-dac6-4e2b-a0ec-5e9ff0d478de','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.27Ke8AYlh2z6AQjtMljf_y1jvf05BWpU-r_KVlHG_Ad73zlBGrAH0SiVL5SlfFDYcoxZPSGIPnfI2zsy7ifKNxLL0vuAlXnINK_myf3w3cuCg2eVN0DEm0V42iLODYr5CNNAK7Rc_5vapof_6K0miCpDQLPYW9e4KSRY7PA8GMgEdwDKkRymr99Wchu6ozBp-nrl0fzKrrXOg98WffhPOi1fqivOQyQUsqtridXvUznOizXDYJ_JyyqHrUU_jL5WbGP-bxSrIH-z7NTE6P_sQGCW_fY7JibBp2Q9BxFLKRpxI7aU6Mea7jyitzhqzKeISt1LjnVBdbW9WF4Vp97Cpw','313f1f9769a69195657e3b731c2edd3b10a3b65e8f152a37fef4ffe4f62a9a27');
INSERT INTO "audit_log" VALUES(2,1797681600344,'030c6ac6-3fc4-46b2-b69d-544a42a61875','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.3z5LKBbkuPMGOrfelcI2EGuqPqfZgcl7jYf9uI2u60CBuuyw-mTVpJ05Vip7WKIlRRbxdw2F2Hc_pBHD7osDYvHW54-ShfbWaunG4UzXq3y4llCBYJrnZe5TxrOnO248be30M8Q2fCvWGRz4WroZAOrvXLnl0ZokPtZAQPfUov0EkvPfz0HsKA1er4QslbLAhyFqv4Ns-Qw2i3pRF_8_aou1TScRDHYt7L_3hi6eQg8phNnA4hekzb7nNIcp1Mvj7j8RP3jynmJWKqgLBFCUgkFP1K1I28OBZhd-xpDrEkmozyEdnhykB3K0lwkYN5qV_oeA1L86mHWCLOP5MGY','7bfcf783beb7cf99edc88f9e451ab0328ed9a10297934c56dffe17239a0d125e');
INSERT INTO "audit_log" VALUES(3,1797681600585,'483d18a6-bfa5-411d-8311-5f20ca717673',NULL,'ehr','1.2.246.10.99999999.10.0','cvvk2QJ8RbEUt37RejI3ylx3','kanta','success','3.US9uoAHLUhmEceXh_N4ggjr0DdE1yZy6FrstuKpkXDGydcke5gHx0LbZvbRLasTwiz-JhGpQ2jr4r9tcyogg-67yIiTeLOcwf-yd4pZ-DLYi2Nvw8_m_4EsRhVyt0GlI0WHkkW4EQsMmwowQUl_r6wLy7wXzNOKN4OwJN-xR2XISAddmxgXmF80rBqjVf5MKu4uiAThJAgdJEzTIfwxWGdZdPzAEAUkRCEtovSeE0y7H2aS6sE59IfWP5Wuo5bctWdAr8GgCTRgl7yeuvi-iYfn3j5Uj-e-rkTVd_pK-U9oYi-KjMkhy1L6h0EO0gpDdT6wij-WTVpzFw-2Nx5f5HoL8B59eaGNi6JoG4vhAnFCvqOTgotEGGbh4VzMdaj-WsUFpeMdNUvkuK4OLpnArrEcHhfJc5vP7LFpfJbuU9mTYlZUuI2B0RzfVtn6WCn7sm-vN0dO5LnU7M0qGX-eQDlesEhS54VeZ-worUgqz0iRcWJLqJ4lFZ6Xosm6MUpHW0RQwsBToEKq5mok7cSR4Lia_8miyAYhAXtKq0J69GEGNs1-DqXhLLiip9EyBH7qzLfGhZPLhzMxeRtAo1gwVE5Nmt2jOtbocP1a97-QWaN7qErwU_y4jxffaNQDQUT6l9GFKMU0NCW-jYQ07kvdCkynTxvw1x7X29UcVnT0Kd7LvwKgBQON3LEHdu2K6EJGZxadJWmDL0dJGB5Jdyi4wfPURqzE6xuPlbpWk0WHEtKiJSfTXiqF4MtnMLPldpsIVeOy8JMxFQX6thBYahMsk4nDtBM0XNmibYntCCW_z3X0RSg','577250a62cc04e8b39a0f9db3d587ca9ef98de099ea668e6e11e91163459e597');
INSERT INTO "audit_log" VALUES(4,1797681600637,'2d06e393-883f-4e21-a580-52396a17bc0e','127.0.0.1','ehr','1.2.246.10.99999999.10.0','cvvk2QJ8RbEUt37RejI3ylx3','kanta','success','3.2TvfFY5_fiDtEjjbDTOAgESkWmOH3Xbu9_5o10yY9PtXprIJPt2_xbyDB7CdVNp4KPr5pu-y5Fy-p3EdmV2ZDZ-4_nY2lgKvYNmIEBWL57yY90sjxCvR12dX68DjX9hUtE-DtDppnLjjbX4Gnc2kIoGCMimaJLtHR-DZ2YEZoXwKwzQ9oZ9zjbvAl6gTl877JuUzguV1VhQXSn39K6OWO9pTFeLPoLHTrBOge-GfgIxZt7b8l8t-8DgeKXwN-g_kk_Zp9Z0xwiLpN0AkrZ3N83hwwxnTyzGorwOSJzdYWnM3bcawfO3V5AcfaBVImHMT_SGhthcw6FFp4OZhLkNa8rM7DOlu5oG4Aa_SqqC59z9ke44jpqj268cBC0hpcsSAnBnEPhALEYWsAxLJ-BEOzVddIyeBXz8i2Jys3OLHR0MxDy3RQ6SPYQg61MmG4W52WGRL1T3qmqSG0ZI0oW68r7gPAzfpc2fNDvtUTC-H_w5CpxBFNjN901Rau6zX7rHT2p7QTVDMLXfwtCBgNDmBuJLqrgjYYe5DxtRmKtYrtsxUoakODwuXF0rlEHLuQPdS_jDiGZVmtUrQRYafHFHQWg0VHN8e33wvRCgI2pLFRebNwaGOKwX54Vm6YOpDzon9zR9tOafzRINnHhtws2DWYavZfNx4t8Gh8LcN7jZA5FY7MJW42Vi8QM3yNdER1oMuUjkfZH1cBGInOWga2ME5gaeVC2AqYm0BQpp6WNxeOJhh2_mkM0s7bOg5IwTvh7zdPEhBG3DtIKjcrd-CfYyupmki5iHKy5gzsEu-xzX2JQ','aecc7c97888980f3f30b390e0da895c094f715ad14ad7e4dff18aabb3f82e337');
CREATE TABLE observation_head (head bigint not null);
INSERT INTO "observation_head" VALUES(2);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797681600581,'cvvk2QJ8RbEUt37RejI3ylx3','jWmgny93N0Dq3yRt--9D-bl7','3.dNit9m8pxhMZqit1AA_XQeUrP8AUQ15TxwS9zFZqxchEfwatuz-GudKIN9oi25p3BKF4uKE6BjzCnjOvkPJTojJdCaXNvkEMMn3tpJIszEcVYGAgNuxHBf2nsm_GV2LQ8sw3mFBoTdoJVJe36WQ6Qn9ByB1ULzTKewdCovyifSR3UtH6j7b7SoVTrLxqYOGdcQXCfHx0nAjCfYciWuBGy8CbUWj6p1kxIhi3Jok6cVwYs1CVP0M3MCbkZEmP08CQd3IMyoaE0loKwAdbYrWazu2jVqBOOIkR2og98_SaGaL9P9o2cX-XtFFbIqW_0VoNs5zk7uWlECviONb1n059sw9RmusiLLwjRtGjZ2mYE7AxgWuYd7QSxRvcaabGZ_AY9JH5ogmCCtqPKxjxjjtZkYuh7yZDtNxDOTMPwsS-xHO9N-4wPESboM_vbIwww4174G4Sdu_dmJqTdTsyhmGsRWOz9gzLSVRZoBTAjs9_xT5CVFqIJGZu');
INSERT INTO "observations" VALUES(2,1797681600630,'cvvk2QJ8RbEUt37RejI3ylx3','jWmgny93N0Dq3yRt--9D-bl7','3.Vryc3BSxBN8gyIbStpZTMrJEfj799XcTp3mXSwhQ3BA8BMVGSaUD-yasg_gAPACaKzNqpQOKbAdnCSTw3zjRDfnJXCAL3C_tLImzJu7AXEGVKRM_3XgiLIRQU3ju7aodwpKgQXyAfRwEFnd51B0QsdTtoxL_YqzRG0j5zY0p8oWglaA_MbAYAxv8UxxON8Q1zz1nvFdYwTPaqtOB_Z10SSIuBGH3xUglCIOepJpEqHsaNfcd6Nuvq60FP9D1UzSnSJS1Bt76nvfWTPWpNm-C8npTs65CyyAzOE8bHaSBLeZyV-VVpFFOdLarJwt7BTXaE9yE_AFCpLiafYPIvOL1EyGfcfk_rTG7Lg0TFzMJCHnU37GMrpd1Gtsill_ORK_AfeQHKA4qcafZmpVrHSC7dm0CKb3gY0yxyM-p2Z8UahfH1X0_IWRfxrVi1yKgLxRezy82LHvAvCLWSJXzF_LvqFomJhCgOA-HMHxFjmu4UcMePOJO2aqy');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','1uwG-O4ZC2Oupumx98X2TOTeT9ElX3m9pkSznroC0-q3QcF9StV_WnYdiro0c7bR9jAyQy1VU1GoSCpB');
INSERT INTO "storage_keys" VALUES(2,'chain','m2hgXCHoMZmiAvzR2zSC3c5FqWnxxqtp3LqZefOfbshwEOsCzrKpW-Kha0kl3lcyWpZotCXzZoONNqa4');
INSERT INTO "storage_keys" VALUES(3,'data','b3dEBkT5n5uT3byguNi3eIma5BChCD1fvv_INCGK-3zp9SUOhTKfmsqsWxLXg19t9bM2TmgWHcsPEqRe');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('f7db9151-0571-4650-bb1f-9604fd164ef5',1,'cvvk2QJ8RbEUt37RejI3ylx3',1797681600599,'3.e09WeZr6EVTDkBMWvaVfek7XyeQMDYrlW5YdyuQWyh-HKoOFfa0MxyHKf8bL1IHuE6dGmJAtfckRr_1KsoJm7QWujPUHyOcPeloPA3j1zWF4JWiiFpC5eZNAI5Q4OZ8sbuznkRE63uFGZKRI5Fj8nefA_2a6OpkqBiHRmv43GZIafqMVaKRXEb_RGb5Q8TWYtvfMzrJe1goD');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('f7db9151-0571-4650-bb1f-9604fd164ef5',1,'Xqpwe4ye9GoS');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('f7db9151-0571-4650-bb1f-9604fd164ef5','ehr','ward','3.QrJ6v8Z7aYm1ptyomxwSIu21Oo2abhm0AXRfTtFcFX1WlcKeBWE0UpZDz68w1MKJyvTHb3sACQTldGQfvveuweQ4gqTknyFWMa3cioE8OeexiGuuZL5roVRBLvQc4I862DqCTW1BRF2jekXHSO1IVskBr9nbOHN85QhnP8s7lH0lPCco9Pb1KQ2fhRG3UgIRIRQYcuj73c7OL7HnxOIAtQXCejG0zpTUayeHdOTHvuqug5RV1mIgkvCxihcDqV7CRj-fDYDWFvC-1mJimkY6MTA','30 3 * * *','Europe/Helsinki',NULL,1800273600297,1797730200000,1,0,1);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('f7db9151-0571-4650-bb1f-9604fd164ef5','cvvk2QJ8RbEUt37RejI3ylx3','3.RAnOiGY_6n5A1Fb7Ol9HvCaAzKUd2SrEu-ibkNdJG4p3Y5WI41Zs','3.rV-QUPL5fqym88BGM560vjmvwSnwL8ffzTUhDuGyM_ksD5krp3iOSp_EG8Ul1r76Y3lJQC2RNd8p0onzPq8szKhu7bW4rnKCwPrEsbT9wPtoVx9eOxwERrqfhM0QrmK1X-gFSBzELYVS_dg1x06hoLj2MOgkf6pFRsJhI3lNlh-TnI5RHwyHxK1qZW_LWaBmvu914MXGqYvwvYGWkSBRRHHTgan_Gx3aR_1_P3dTcHqDzgcqXZtK-_QV_j5LO8MTJzrDRYWsLyPSEPAbWHKHJrCvGyeNdEZ5l3XkhspUw7XLh8wrHhsIymIp9PKX-0w3589RkgvGCx_LLfFufbuCSlKcM8BdN4QiIGPOukr6BreWyyc',1797681600530,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('483d18a6-bfa5-411d-8311-5f20ca717673','f7db9151-0571-4650-bb1f-9604fd164ef5','succeeded',NULL,1,1,0,NULL,1797681600369,1797681600604,1797681600604);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('f7db9151-0571-4650-bb1f-9604fd164ef5','cvvk2QJ8RbEUt37RejI3ylx3','xaMPgNxBOA3czcgVwllQVt8V',1797681600530,'3z.L_iSDDvZvYFB-HlcB1IlsbAbRwue8kfWUrxVtU5uAHNaBqf6Z5zUdMvNlJVmIqIl-QSyFOJ-_xRzy9H716leaYOJkrAZjvtalobwMiiSkGROFYm8mO_ogp7b-mEElozxIEcPCYPmQinnkFsIcL8ijBpAPkXN47MGQwOq-kr91H3XMo3LxxePLSVv5X15ONioxbnMHt0UtXr1Thx6tn0RzY73dwQ2PazILFw_qDgqvUCd6iXkfxjePdgn4U4loqPN_49muKeSiwpVsxnt4GrzxQFW1xm-3Nx6dJkwBewzPwHUImGIEjT30MPuNFu2IgEFnv9mI78snAKjp0MZWVCFMV2DTJEgUzww4cYi5p7Moy_kdvjADC9fURdJ3jq3qQKJXF7WpkGlzlX4cLeY452OLjo66KCH1uGYVt3ONSl4d-_POZHWfHIEo0KhjFzb8MaoSNxKaFiAhAdCmnu8YbF1yg3M2VgmGQRj0_W6n-euLxQ7j6iGBctHhdcd_M1CX9Fv-7iUA_tCd7LFIzMKlU8K55Zx8-caUs3xbQomlGdHXmE-aLfaaZiAXCHP8LpvyI1H84u0lZZpxnRkp3KBv-n2BBReJvizsiTSGuzfjOy3YF1_fje9EiuWHHUxwb8Ao_hoDc-PSrqivfAtD1yGddXlrWJ85aWtBLKtxl2GvOJGnVmk3RIMA_b9Hi2tAckbvgFfc1NC4onhy3bvTbSA6ITgU1V2oba2TQCiYV3Ni-bnTTdDWW8Qi1U1_i26GNdBQ0LD_Wd6usC_Cp0Hv9TsLZcrsyX9bGsTsBl1k8_MZvj_q3dIOW5YDYkqPlo_16K0QRPbFJpTNacAlEW34KRUvea8nJSdA9XJ232sNe7JaK_n0c1mfM8ErL0ywH__GExbcyVVOgpdytvjYFo-EbVtsub2NXXM2RSZ1bbRu8au30uEVuK9J6myfsPK0-alaX501RvA6h1GDXzUNEFBrjZMugGDMsAeyp1vcSSOquuGuPBZXOuUZmcLvlsyk0srg5M-77a7SkHcCw4To8uPM2TH5Qk5SOzsUTs40hOt8_cV7rXX5JoFOwEqhrxHVszfoTWm-VpOKRPSWqW6idsQ37U3Asf8uq_ukdovu7q5RltmvtIUD0oDYuPBB4NujkpfazcGbOc7XGDaKYgrY71HXs-cFFtps0RgMXZwvMVzBLk1EcYyljOAXhT9eGiOIflfhnlzvmg3_Jxuzgmo4GeqdzBxvKPXgCWUp44B3KBRWNBL-aUGsYZyMeJE0dFjk7-qDehjFauLjNUaJiShzwN3brdHOXmkp-xj586AaakZzPUAg5Vrs08frQEj4tH5GpAXlC5eW_LsAyzCDkW3tbSzjRTfeBJwKpMPFQVXczn2oSy-CoibFKw8pzFQn_NFTlaszq_gg8gqKRgBX-8aBjmUr_SbX3IxmcNAAh7JANypPyETgE9nNHtGAHawyMoDGHiiBQLXCox7yRRUNonzPUnIaiaHh0d9s2agVRJ--m8y6iWCr6ORqDjepw31CSsSZRuObkDVCHCpimTWOTtyu9aHZbwGTwbohDjsJU3Hu1_53WNOByCX0Xp9XR25xJM0g3AvQ_CBtMccgE15G4o9tXrysuDKnUxjy8RemiRQHEhIpw-TooH0kOgnGYUHueHiqgt-ioUnB7CFDS2MSUHcNbPI7CfSNxDa_vdXdXbobM2-KhSZ_1-UkVd7vBnScOzlVyJOApix2T0KTc_9-tejQtcMjLjJXe9JiqQuR4fbip7Rz-qkKYyigIr6ty8rcIQugD9nhT66dGl_ZeuNyo11I6-fA9Zs1WTV2WuOZR_eJDNbB4u5aLNVmfCLFu_eBlZnid7Dl7ImczBA19DAXoEJY4XGuE4kA53eYowjumLAqZa2auGfhtMOdDSddLxVJeWXHO-YDq1WX02lni8sONkRir2t1X7jRBnAIE6ACeSvk9feKdACVlULxCo_N5glvtLcyK84LwqZc23LOPK5fo545_fI44WyRR9mWD21wLhXsjnA6CLYaJRswk5CL8Zub1coZq2p_4ZswENM',1);
CREATE TABLE webhook_outbox (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      destination text not null, payload text not null, attempts integer not null,
      next_attempt_at bigint not null);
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
CREATE INDEX sync_batches_in_turn on sync_batches (number);
CREATE TRIGGER observations_move_head after insert on observations
      begin update observation_head set head = new.seq; end;
CREATE INDEX observations_by_patient on observations (patient_hash, seq);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('observations',2);
COMMIT;
