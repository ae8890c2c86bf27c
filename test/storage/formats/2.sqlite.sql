-- Format 2, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
PRAGMA foreign_keys = off;
BEGIN TRANSACTION;
CREATE TABLE audit_anchor (
      seq bigint primary key, mac text not null, signature text not null);
CREATE TABLE audit_log (
      seq integer primary key, at bigint not null,
      request_id text not null, address text, client text, organization text, patient_hash text,
      source text not null, outcome text not null, details text not null, mac text not null);
INSERT INTO "audit_log" VALUES(1,1797768000380,'94e80051-dbd5-4e04-96bd-c8a8cc9533bc','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.Gkc9ywMlIW4jSo7ONhevood90JmXTAs1US_ntz0-ykxLsPh6r_X-Hx4fiU1YWCTaxigPjzXsmoxkAWE8FM6Cn_gWhthC5aCW59nycE_oJdkXNTovTTV_yEfl6u4R-0cIX73pSlFvW0DsQMdclO_uA5U-fABCgbJK9O4ZnTWz4QGeo3g_y6M3syQdsUDn44qwJ82mWwKAsTNliDJRSpgATbtk424uZqhjjnuZFabh4V5ldre1ykOcyMFF23mPqiUN6AD_vrD3pe3Z0ji4TG9eN3DvX5uhntRi3kpP7sV19JPxS7GgVT71Zbh626Q9WW6iqNVa9aE_iBkGtGuFxWXi5A','f9923f1bc4ad823042545c9f3f2af8dd9f4177f9dd30064e722fa5b4f6162e39');
INSERT INTO "audit_log" VALUES(2,1797768000448,'8bdb8708-e474-4d57-add6-126e761d5bdf','127.0.0.1','ehr','1.2.246.10.99999999.10.0',NULL,'database','success','3.YLELzwwXobwGpTEnHtLHuE5wQH2Ua5mUAlgewngBD9ru7AJf_7Rd298U90extYfyCJ5waZi3b8EamN3zFDbNfh8W3eD9PgtzDqFS2rzlTMODiKgYLDA2NXlyLOvFlRyEiMHzY4f-3FNCbwXLdPnVAz565iRNSBGgAMkHSkUQeeTrNG_PMEEETg3zn2M30nhOC_FICeOHTLcZTbNQJWZ15KxjuhdhYrqUjW02ujDbvEqONVebXlHGlQZP2LWsultMjf0H8aIlrWdPbwoj4MN2J50LCe1fZaFjtA2bJtAIy1KmJUa6Nam-EArMpNDRhixvyb7OGpEQRYsm_OrmA4E','0140979d27f67a99a6c27ad46a87756f5e56861207d6a581ab61c553113f964e');
INSERT INTO "audit_log" VALUES(3,1797768000658,'5b79c6c3-8389-4ddc-a025-d2a75f08205a',NULL,'ehr','1.2.246.10.99999999.10.0','x5MOYqBWIhaRG09_qBA6sDS5','kanta','success','3.aieUlBJH5WGrEA4icvS7wN0WlILdEpbtO4Cvxc27RS92qE797jdHAPlfslUl5k72I4HgjZ2bwruqEabq9Fo_-xPz4Xp8pGrcaK1bv4Cgh9UXFxuUn1kVomiMB6HZOAydMCd_v09_Vs91h-qFY50AD0bV7CEYisQZMRxAyXuievT7oVh6auumMnQYVdNwNCLAHbe19M9D5PT6hFbOoNx1On5v_t9I0O7_0AokZEMM0Ma49bOWSz9H4ekafmWuzQFLZu_dtlK1Q9fqA_kA56jVjhNNTQLcMKBrzOkKIeKwZE8PCiK8ldYkoCMRUPTRZ2iO_gQZBUFpyXWjnCM7a0qxKZJxbIviOCtE7zVeevdjztX-zDwYKR8KF5HwKMqG105o7ObEFFAyeZdIi7xQ7HJTlm3L6pAVeX0ORrCKx_ghHGstAfbCCr7tlVqPjPGFQjE9EzdMjsJtZtHZwPgnMnusVLiqKve2jvt7WPYw6rTAKnVuwkVqShB-HzfOX7fS10GiVJdB6p8y7RuofjntDPHue1e0WEPpSMKmaOsSf2VUiwvDF1xK7mVeqspllT7tNTeq5fPOtGPrREP91mNYNAyVsWjtwaDlSt_lozw8OSjjzGPKoDx2BeQXir-DpnEJTZjQ05bP8ijGlI3AiANtJDVghW2ZpHYrX0lOU6iHS-QtlEwDAyJeNwTSuU7548cXCc4E6D2w42pbi-2jEYX9xjkQ-ctIKyTpVOGq9inL-bALsTmKIWAldPA6jrduTuVFOpdxcDKLg7jF1csfvOPN_6n02lcY4dv6cB4fyuFZkUvwMeqDIg','d9b3cb24cbc14bd0f825853e8db851bf8c20fadc0c9e11efff93c008c48e9253');
INSERT INTO "audit_log" VALUES(4,1797768000720,'84bf38c2-2c93-4b06-95ac-bd4f94490562','127.0.0.1','ehr','1.2.246.10.99999999.10.0','x5MOYqBWIhaRG09_qBA6sDS5','kanta','success','3.-gJyQ4wm528bIT4c2VXGADzo_gLDcKAWsfBLC7m6jz6agkHimd1o7dJBs1Nku9xS4gNdbVWAJImmB9zBcevB79T1G-MuQICUUbvXTY3yAnAn0JBAcB5oeURKfpghHq5oxFAVV-oRnI8f7Imhfrn7L4CyZZ_RH8kHMD8eouCqIdFrzpEKnB56yT0GpJxky42R5N1I7s6s18zQqGxT-pOhhbLV9NetFPuxhwLEEQ8TW6WMHyloz7UHX0hF6krMmw36BKAXfs0lb8-iD2D8hIIyxDCK9qtz4MiMmz5i8CdBXHBNJVQ3oC8OYTFHJGIuDocsQP-lZulQg3ms_60exoZF0LsBuO_W2HgxmD1s6iPncR4OXNbDwkdciQwRvVVRuQwbw3cgrYSmOJ7lyAJYeuq6wfr-MEyaKZ_toSGhpipR7G05czPn3Nu6aseRegXaiHhou1H2zfCBalexp3gOjb_51bONicCGjAOKLUYWisaQc64dYPxFhHW2zX5tzOLZ7cvd_DcJUoPeuDukVbr9pKe1oBzcPj_A7sqppxTcZKRfHM7Nt16aUtZv2BLZ6ootSonRvb6HDCthDnFSaJzM9BfTiRRtjnx6_APloI-yAhRX-7RZHEYQGqVGibfET-w9Hfr3jbFaSj6qDWq-NoSi3ya0Oa45840QhF141edF_Wf_bJUajkJX0fzypeLE03Jq44QA_q_8RTx9qG-d4k7KsNqy1nEmABkhLCxdavQsWSIbDOJ3NhBKUumW8jrn3fhiPtmlzuu2LrLTTW3mOpphZj_PAhYzITCHRBMdKX3Qox4_5A','7f7ba9359872007034a4f9ad51c1916abd1ad4dc0aab63e86338660565f00766');
CREATE TABLE observation_head (head bigint not null);
INSERT INTO "observation_head" VALUES(2);
CREATE TABLE observations (seq integer primary key autoincrement, at bigint not null, patient_hash text, role_hash text not null, details text not null);
INSERT INTO "observations" VALUES(1,1797768000651,'x5MOYqBWIhaRG09_qBA6sDS5','XSr3OGzTW5_ZmU7af-zIQdC4','3.ADld8MEvr8gYf24p0-CCKUnmEqkZ49EqjAfyy0AJUZOtPz3BcWm1wNM9Yx4QYlLnT67SYNVq1maerFFZVsIhJuKUgJfvoNVUCe-zngodC5FARxz7nmQICkF1g0mpivol6gv5udnIoAFhimWngLMF0_m_gtJF4-5BintlyOBeQRVIOUx0mf3wF88eSKG_gXk053ouhB0OjpXJwUe2P5d0iBSovwcaDTBkMvOxqKq1dcMO5cz5nFi3Tokj8J1izHrcycRyknv_NqOMFBtTMWC33CY0Vxniah_g379dG3TeUt68m0QJcM985nu1n2FWxIkKQTSVHji5Lbwd0l0wRlEOmZBnW1-gJ8jKl1YA_T7Nc5YLWX9pdML9jDf7GsOvzAqzfYMKCv5hPZ01Ct0yOD92pxqIClyP0LMo7C_XnoDEeBbj97RG8t4nuDVuaXLxToS17rl7GZDl4o_C4PdWCEebQuAOhziYVlbFkZpAAsFjgg');
INSERT INTO "observations" VALUES(2,1797768000714,'x5MOYqBWIhaRG09_qBA6sDS5','XSr3OGzTW5_ZmU7af-zIQdC4','3.6ipBzAGizaWSMPFeQid2IKycFllyRC5Lz-1AXo9x7arKMWvu3nkefpmqI_d24lomfg_sZ8JjL-mwD34UPU13mp6a_Vk24GzeJJWgf4ZCwRRiGnKu-qA0nAhpNxHL-7JCEGiZ144XDaAgZ5UJGNq99PamjQQ1f5hbz8ZbLW_e4wprwRlVQa3hVOZYn0XGWvGV2HLa79SDaYiLPWaedo4LYmEZGetE4H6DoWMM-9__Tlaz_xFv_g8dPb7UdIj0BYexQaG510ug1H7JVl9GiMEMMyrhHCytyw16knfEnAEu3Nt2xrUJsgFVtfIVNuAl9W1ydFphpq-3F1HrSjUZR9Y1TaMKJO3bGMig67MVTGxz_35v9t3Vr2Cu51dzfOcC7ezguWepiopeCZQ9zUN-YbMtZXKP9EoFEv2XiHgXt1n-2gp-fLn5F3AkNPoyt5lilDjR17v4b5NeskGBJu1RX9cGhk1DVhmDDfuDmOzPNAMPAQ');
CREATE TABLE schema_version (version integer primary key);
INSERT INTO "schema_version" VALUES(1);
INSERT INTO "schema_version" VALUES(2);
CREATE TABLE storage_keys (
      id integer primary key, purpose text not null, wrapped text not null);
INSERT INTO "storage_keys" VALUES(1,'lookup','kpZ4cHJ7yctzZl2XZPFUuueTA90qzqvjeH2YH5t0xMkd6go43v5d8N7FjppXY9SC1sLo2BYczKhhxOSJ');
INSERT INTO "storage_keys" VALUES(2,'chain','7ATeUPhGQVeOyFC3NZRxNQnGG0s9B3DOIfDuVGY3Vi-axO9w0Qsk9SGDJTp5OC4mcHktpbu5A1I-6Akz');
INSERT INTO "storage_keys" VALUES(3,'data','FyX-mhp7lAbzTUO6iFYZodqtCNKQEmKtS_ZhKQfnvrNJvb7w_jcuF0bzy5szNeclfoIQ62jCPC1qcQSt');
CREATE TABLE sync_batches (
      run_id text not null references sync_runs on delete cascade, number integer not null,
      patient_hashes text not null, available_at bigint not null default 0,
      primary key (run_id, number));
CREATE TABLE sync_changes (
      list_id text not null, seq bigint not null, patient_hash text not null, at bigint not null,
      change text not null, primary key (list_id, seq),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_changes" VALUES('54d51735-e401-4cb9-9bc3-eca153f703d9',1,'x5MOYqBWIhaRG09_qBA6sDS5',1797768000680,'3.3V2dSTr1fqypGOahJ-h8YEcpB4VKd9uBk_MSInYvVPma6ki5zVW1mNqWoLVw86bUqMltOH9J0B9nKUWNsKYqEwytt9v_JVMnuag28jVPDgb4azvUy962omeDs4txrP_9st5_iq481kHSPV-rPXC0yg3KOdlMunc3WASLN69IbjaFAt1h5V9lUnouB3SVQwKL4V-aIPWTDCpA');
CREATE TABLE sync_checkpoints (
      list_id text not null references sync_lists on delete cascade, seq bigint not null,
      token text not null, primary key (list_id, seq));
INSERT INTO "sync_checkpoints" VALUES('54d51735-e401-4cb9-9bc3-eca153f703d9',1,'nwr4993Yhb3q');
CREATE TABLE sync_imports (
      list_id text primary key references sync_lists on delete cascade, id text not null,
      patients text not null);
CREATE TABLE sync_lists (
      id text primary key, client text not null, name text not null, context text not null,
      schedule text, time_zone text not null, webhook text, expires_at bigint not null,
      next_run_at bigint, last_change bigint not null, purged_through bigint not null,
      notified_through bigint not null, unique (client, name));
INSERT INTO "sync_lists" VALUES('54d51735-e401-4cb9-9bc3-eca153f703d9','ehr','ward','3.wTmiot0QUQtLQqyfqE48GvCuVYfi_JxIaIMRajBghJ6cC40GNa6Tp8jalaEqQEkvscAuC4pnRtf-R3ynIvgdPEeW3ioEFVDB3k2iJ7lFnxt_VtbfaBqZrl_Hb8OUUQI2ntsz2fR-pGehT6GVgvxAYKwQuAtoYuI1cuo4DGobsSR9oZ2a0Pd6uP9ALhKFeF2QFkvh9wBCitSvJ4PRhv5JYH3JgXQ7I2D06tnKvMMZ5o5i94SCt-TuSCHekC9fuE4QITlNrlsYLLe6ZyMfkIJWNf8','30 3 * * *','Europe/Helsinki',NULL,1800360000379,1797816600000,1,0,1);
CREATE TABLE sync_patients (
      list_id text not null references sync_lists on delete cascade, patient_hash text not null,
      code text not null, fingerprints text, fetched_at bigint, failure text,
      primary key (list_id, patient_hash));
INSERT INTO "sync_patients" VALUES('54d51735-e401-4cb9-9bc3-eca153f703d9','x5MOYqBWIhaRG09_qBA6sDS5','3.Z50qFrRvT_pXvUWetKKpAJSr5j1vyEBwMEPCH8e3zMCFhKlrEdys','3.j-xkAvAHf7UvIkSONrMuUjCbAuENKFS-26ros7dfoqr16e6_4exUu6G0ZBvwESNlvLKts_CeIWNTfkBBzmzvSGsK7t42jJoFz7fcMmD-bzHmdUyYSJiMCyF4FUKMyWbl1E_ZPLW2qULWAEz0K-BgY1May4wxZ_NhsnIfA_xJLYCCIm1XRHAovKFMU8ELbktVPFrkZpg21UKqaeLnN-Sf_VXJVRSz2xKitrHKpnIv648D-in9qM7YdFNaQB-mdcyg_x1Tk6aOF5oE5cambblAvMiV03rPOGXnk2iM8uS5B6iYbipT-UPk23YfdLUSZGIa1_-Zx3F4x0mACriw2jETH_HtmsbxjO9NbQRr',1797768000579,NULL);
CREATE TABLE sync_runs (
      id text primary key, list_id text not null references sync_lists on delete cascade,
      state text not null, tick bigint, total integer not null, done integer not null,
      failed integer not null, error text, created_at bigint not null, updated_at bigint not null,
      finished_at bigint);
INSERT INTO "sync_runs" VALUES('5b79c6c3-8389-4ddc-a025-d2a75f08205a','54d51735-e401-4cb9-9bc3-eca153f703d9','succeeded',NULL,1,1,0,NULL,1797768000451,1797768000686,1797768000686);
CREATE TABLE sync_snapshots (
      list_id text not null, patient_hash text not null, context_hash text not null,
      fetched_at bigint not null, answer text not null, observed_through bigint not null default 0, primary key (patient_hash, list_id),
      foreign key (list_id, patient_hash) references sync_patients on delete cascade);
INSERT INTO "sync_snapshots" VALUES('54d51735-e401-4cb9-9bc3-eca153f703d9','x5MOYqBWIhaRG09_qBA6sDS5','HUrck0Q93Cw8pKYQZ_ioRfSC',1797768000579,'3z.XXEWlsMBkGtg7D91IiCJPojZyZXvJCZ5Jbmm9Ae_qbGfhablUf913Cg5rY2BD-vSckeJDnCUjMLWfJB_5yE_dDUfS8tz7UkiOVQCVKJ-T5VN9CHHqs85_rOgKXD4XlTv5FkfN8tsTyfsdXrqvMtrAPdPhzN4UlDC3K_B9KCHstu5tVnzGW29zzOOhqc8PUcYTuUeU3v2mLnY6nRhCysj-D4Df4PdpEeX7LaX-CzmC0yeY75nZQMGt-Bq-Fp1Dlr7_jHS6zNGq2hASacV40Uou-TP-yR_m6tdoqpvfsMlHQYNUUsfHYfyGXsTSyE88SART_jcRquBKzMV0cVjJwPdfDztb_7E_WR9KYWNbC2OAevxfIHyTbOlO2xkx6LorswPXh3JCCEFU9O_L7eF4Yi6CmqFMZ__LMc6eCDG-tXhGLNYZ8rmy0ol6ERQltRM6uk2ZAwyNxu64Z9JgS2J6aC5ENo1xrWQyJdjmytBLiqa3Zhfg4jvfKBRY9vKsfN5N-NYoypkeTckSaLHPs6v4rKXEfzVMQUKyTXsodQ44EselgGJCDxxpr69NWzQdaizXdBsioqpL8hKFJudHo0p19MNvNlDC_tQRF8YKDkjsJHwVyNCa1eqZaC46DvRXFdNAu2HyMUa940IyxSpnG5qNRTvqJXJpEACTtFdxpTblgw-smajGYGz3cMY-qJBdUqd_TkA-2Lg4KQ-6epOkQ1WvSByoigRQZ_p9BMTTGgIpnTj12kSAAqEtsK-sBqlaKRf5cV3Rn1FHbeBzmVuT6wakrZUjS7BI9pk5mvpKFfPc7MMTjkBDJzMn96zGQj5aPvE05qEEd40Jtr91A4l4qrs7COV3N7QgqzkZD3vcBR037GrGYHTQTKzPmTn_lwbZrLW9-dUNqpypfv5HDWkUcNo3lyi4TO2W97ogQQApugdlJTBiqDuekJEzlj-TeerxvNLI2RgQ8hBrtkLkoHDeaZacKS_Ju1xunITcoID_TVDqqEL9orhd8ReP6UyqBNN0Y67YjQDEQa-GK8A1NLXTyAO6V49v-3mF2eRzY93bSkbbZ2hOArjVSZlhGf2gEsZn4kbpLLQ4wxkBNBXYet6ntajrb9qNI8rXGhraxSMcdn0v71K1p7ZIB9t_WV1jZeIm9jISoIKfVw215OcHBmlqvBqgNR6DhZmHu8D79Bdfy-wC_cQZBl-atHKaOW4FxR4yyIeAwZXb-oFzptRW7a5Ad7ixNUhdDZpZfKZdb90sJOND_kcOgzXnLWPzr7xu4jm-eKLUdDm9Rsz0r0iSqzwKotl9_PpjAVKZnvkPFbHMGd5HTCVoVRL-G91qPgC9OeR1QguiVkgXcaWdwh59ikqZJ2OKi1YcTPVvRR41U3jKcFeuakfZ2Bq_JYTBlA1ZQ5tYG1FzDEcY9W-T19hy0ZNHqU77M_UPpKts4y-Nj8UrFUXJc4_ImZngALVS1EBEu4eB4fzOwR8jgUXIQPmRJHgfFfXmlJ3Af-TVuPfsKk8gdXTCLJtNRieCKYqqUmepleRCjL0Xpu-rwPBFQ7DrqIJ7R13cxqlOaGknEUz5Y1EiQJ-1KK1N67p0RmA4qPXOhjyPX7xVF8yuYBBFp61sqcxAypkMGMvFdVzfNLXXOnP7fPKR9wFxVh01sevgECkLBZTN3ppjaQ49WwLs3-37KFw7fOFfhqZxl7NeYYnmF0CeZaBBKgi7_HOgM9fuCsOdSqsuBOu5KyC4YemaZtLxIn3_RwuT-LxF0imO-7rc45ZCHg-JR4KhUDZBuU79BCCB9LB7G9s3G5938v8pVf-zqEJYsjIp5RusDnk-AGoX9w4hwrkDisgoq7FZPFccPHP1noJFHTfBLcq1nHE9sSdfjNmUk9Y-LuhzG2UB3eQTsBzmsNPEk51UsrBp_SIvwlTCpKXallqVZ1R8iEF6tVioRdDHMKZ3CjIUVG_urTDD9YJdFbGCsLNd9BH6w2CNSQHpOiOUSuPqSjcbiRCx35pWOdklQsZKgCJnyZHF3gyUd-TgJV5blc7Daokxw',1);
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
