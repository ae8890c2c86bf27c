-- Format 1, as the service stored it on 2026-12-19 under the tests' storage key. Never edit it.
CREATE FUNCTION public.audit_log_guard() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin
      if tg_op = 'DELETE' then if not old.seq > coalesce((select max(seq) from audit_anchor), 0) then return old; end if; end if;
      raise exception 'the audit log is append-only';
    end $$;
CREATE TABLE public.audit_anchor (
    seq bigint NOT NULL,
    mac text NOT NULL,
    signature text NOT NULL
);
CREATE TABLE public.audit_log (
    seq bigint NOT NULL,
    at bigint NOT NULL,
    request_id text NOT NULL,
    address text,
    client text,
    organization text,
    patient_hash text,
    source text NOT NULL,
    outcome text NOT NULL,
    details text NOT NULL,
    mac text NOT NULL
);
CREATE TABLE public.schema_version (
    version integer NOT NULL
);
CREATE TABLE public.storage_keys (
    id integer NOT NULL,
    purpose text NOT NULL,
    wrapped text NOT NULL
);
CREATE TABLE public.sync_batches (
    run_id text NOT NULL,
    number integer NOT NULL,
    patient_hashes text NOT NULL,
    available_at bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.sync_changes (
    list_id text NOT NULL,
    seq bigint NOT NULL,
    patient_hash text NOT NULL,
    at bigint NOT NULL,
    change text NOT NULL
);
CREATE TABLE public.sync_imports (
    list_id text NOT NULL,
    id text NOT NULL,
    patients text NOT NULL
);
CREATE TABLE public.sync_lists (
    id text NOT NULL,
    client text NOT NULL,
    name text NOT NULL,
    context text NOT NULL,
    schedule text,
    time_zone text NOT NULL,
    webhook text,
    expires_at bigint NOT NULL,
    next_run_at bigint,
    last_change bigint NOT NULL,
    purged_through bigint NOT NULL,
    notified_through bigint NOT NULL
);
CREATE TABLE public.sync_patients (
    list_id text NOT NULL,
    patient_hash text NOT NULL,
    code text NOT NULL,
    fingerprints text,
    fetched_at bigint,
    failure text
);
CREATE TABLE public.sync_runs (
    id text NOT NULL,
    list_id text NOT NULL,
    state text NOT NULL,
    tick bigint,
    total integer NOT NULL,
    done integer NOT NULL,
    failed integer NOT NULL,
    error text,
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL,
    finished_at bigint
);
CREATE TABLE public.sync_snapshots (
    list_id text NOT NULL,
    patient_hash text NOT NULL,
    context_hash text NOT NULL,
    fetched_at bigint NOT NULL,
    answer text NOT NULL
);
CREATE TABLE public.webhook_outbox (
    id text NOT NULL,
    list_id text NOT NULL,
    destination text NOT NULL,
    payload text NOT NULL,
    attempts integer NOT NULL,
    next_attempt_at bigint NOT NULL
);
INSERT INTO public.audit_log VALUES (1, 1797681603107, '8584a296-fceb-4fd4-81ac-7730f5330bcb', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3._H0rVC-DtFkbyu9IB1oZyaqsikb5HF93wv7mdwia7Z9j8P4brkDxlK8mrjS4o573wzdqiF0tU8OoDzWm_qdYUnunhfjRc9VLWvmHmLjt-5CXiIeiq5KU9xz_UpBTLJWBUo6WjQJo6GVhQV4n0qHWaOkCrRurNcQGWt5pW9REBAv6NVf6xqwAQ3YSEJXGjjlQS-ujw7o0Yy-Vz1MG8o_AhL9Kgcsl09ix9vUv050Gp8ngSC93fyTXG4um70oRW7hheYmo3b_W0FX1U6gZkRRS7ul6UgmilBd1ufhneSOvMA2g6q7pmqNVatCpK6B7IbD9NJ2OfTG5icOBRzH-g4wY7A', '6db33f460befec838ada80e87ecb9f02f83a4809efc9e4716ec9159542a31c8e');
INSERT INTO public.audit_log VALUES (2, 1797681603168, '609c2c93-f107-4f13-881d-0119166fbecf', '127.0.0.1', 'ehr', NULL, NULL, 'database', 'success', '3.4Lr6E_zoMnfta-HqWvHMUXG34FvMWT3rkZ7V2AgUrT3Ca7zYykeSZqbl8lFHRlOwuHK7fPf98w3MGaH53Ow8x6ZYSXBJS1SL-R7iZ0BN9JuVtVcmApt8JA', '43b7c231d959b242b4f0a1858c7372ec62732996dbbe38bb6af71e0334d0ab7c');
INSERT INTO public.audit_log VALUES (3, 1797681603420, '1bf536ca-0ea5-4862-ae5e-41d07b502b65', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'mcIPjvKn2idLQAsWRpXj8-0D', 'kanta', 'success', '3.CObnbm_u-WINij_EihwVIwNPKy3koM3kRblqCIF_uLNNVQ7dLTTW75EYGAD9RNLHTRhhwVXVNiHHV63UqBa55PqeQpoByoqTEQyciugAKsrjZ0ireCdOJqEgQ5nVnHpK3Ww7EDBgjnOeIy_9pIXYryytpDWW5AnKS4zEwLeCMVBZ6pOVoG26piDS78u8lJbWyXRXdHlc1JcOdBdl70w_QZfl1twULfhokCVC9WRDB_7ChKDasp-MEml1H99xe11mquU9DVmGs5lE59VHdJ7Wvv6ud_BZSc1FBLHTSNJWbFZGk4lpzCJ7D1DDCpHY71fgtCDOt0euzLXL3Xl_gKhxvMXfjjfSeohgE_tu6tmZdpM5k4j5REgoB-yTKzr_raz8i9I7sGgTVsuCpA3cxM-ltvw2s5B3mdrXEvIbhd0bnSGw0o4WSLP6dlq_cXvqGz0jiEvMsOST-OjEU58v9rC2v38RcMVNwfgTpiVKrSkivN05UQsQ6mAkJWiEx3_rqXhuwtMD1rcMe1vtkmakusvwKSWkoLHwi72LFKYpuF3nRWEUlVPBWcGKUAUS3QvmfKGKC5pCuNGzUMWJGChrWbK_RPIYKrSpGlrgLEA5bopKeuQ__haILVB87grF7-1wsaEapq35a9BLBVLzAxul46KYazEqfmgzxTgQ49F0FFn3omtyxB8-mWW9ToFVspQDcvDaa5wTES5AsX0NWJtsKc0OD1DqVkBZI7Xc8wtNfb2_dF_L3xWcbJz_E3QTaAxzNJrVMXRjb6getQXomKCXU2AOiZqItJAH3Y2xdLgsTkALYRIuXw', 'a164e9e8b02612dccf0ee22e364d4bec4925dfa6ec0207a2425927ba10a91d84');
INSERT INTO public.audit_log VALUES (4, 1797681603563, '3b7ce39b-b86e-4e58-a32e-30d73ac96db9', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'mcIPjvKn2idLQAsWRpXj8-0D', 'cache', 'success', '3.krNHUI5dyYHYXmT_KhQTwRYCCNReHPCNKMfc5lkqYNhHaIyf3yT1l-26Ha_UB_g6_J_9x1Me4R4YtDTTB6iU5euVRZNFgEyRXWAZsChooCJP08dnHfVFwsOhh7w7xfTmcSM2QNhUWCcdeiKRCe1JQVrx4n5pu5yTTsE0RVdrpiGaFLyjSoJ4XPrGtLZiSHMMN2e8EadLkFpoEuVe_wXBhLQPlFdqVgn7WiyU8B_xrfN7EwswpR2ZlF2tMARujgwDHXzOPJB0BR5nNL-SMnvUwEhMtwd2Iv1WZ9U6KlTODkB_1hp3Pnl38CrjOUVTl5eC80dacP9-hOM9B4Xzs-dWvYzyv1QLNOJKcS2v6S2iXJQsdBvmYmprPRmNNomd-jliWQjA99Q8NhZya1MzL0koAFgO8iGe2IaVPG6Kuuc-sHF-zsC7sk0CccdJWKCiBhitk1HVAb7dxDec6MaV6kUOvKrz03mTa2o4GeTw8P38LM4xhrnShmpLAb33ARMIL2dFoc2tQyjPeGZYC7xfMt8h7_fY7Txn3VXfFqnFP8Tdk8XP0KK6QJdxfUkJRptH45_b1u-yA9lGsrBNE4OsR7tBdbM3UFfm_si3KLFEC1ddaaoXcFEMXHdxnC1EHv-eOIvEtw6_jwFneEr1c3Ak75aVnjezZNqYKGKsOg5wcIRdmPKNwiOfwbpYg_YxzBszTC7em1Be2FRsblAi7sH6no2F0K7xEs2NOfwF-iewWdkg6Ll5qt1NU0D7y8uwUy2v-jojcypSHEfpkW8jdrrHyMKUsj6hF8ZadMjoWAYHyW3Lgw', '4cf8575bfde77c7ac62fa9ec8f9a8eb278b9942ed416fbfa06c70f3ce70cb3ff');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.storage_keys VALUES (1, 'lookup', '2bo2IGNwM_yemikdNmMvmgwWuOgD2YNs95anwRtsuKqPxHNZoCDidgAE61MfpBVy40Ybs-Gehhebr1E5');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'SNf3wz0ppXjSmuDWGRiyK1o6vljOkeZClk6Tb_N2tg3iCKJ_FoYw2yR5UiwQH-vTKv0LyMzHD1t_BqOU');
INSERT INTO public.storage_keys VALUES (3, 'data', 'dRksT01wvpNKN3Nn1oUWDWFzUglekjCbXUv4bBl6VDQjLeySnsCvD_Ry7ROuxtO5-OkPR3kyKzZd4KE9');
INSERT INTO public.sync_changes VALUES ('499aeb8d-eb38-4e76-ad38-ce29a3b5bfaf', 1, 'mcIPjvKn2idLQAsWRpXj8-0D', 1797681603451, '3.D3SGVATz4Gu3urhvn11W7LWakzYWWr3SnEYBsg8mPyC91qvIu5_Wmv9IofEPtUzxKXjrERac7TSp7p0cNII5ruDN-HO2ag5lgAVTjLFF0Rlc_ckScGqk_Px83Yb9vo5tjZDEoQb9EOOfcm3emT64baUynEguVUa85THDHCneGGBFwEgKnDY3Q5H-iDdmmIuqL2CMtRebdzc1');
INSERT INTO public.sync_lists VALUES ('499aeb8d-eb38-4e76-ad38-ce29a3b5bfaf', 'ehr', 'ward', '3.v7lrgcN7lIocplGEalbsYET1MSdR8srqVvnzycVJCwnOcfiRkWvzM-iLO4L6XZEPpi47_F66mtmoHaIU9VWEehWLXZG9pll17LQQQk137b1oXU0IQXKNujPj32kIvQazit9Ka7JNcizL2RhFTpvkUuhAOqzQx3_64-OBXe4LGQhKci5KsCaCLQk6YyVR97-gVLwgjz31OcE8aNuv06gKBsTLow6koD-18nDJJJ7soVfRb7cYHnq4MAHOi4d7Zkn-bLB5JqfYmaxyTCluN9OV5qE', '30 3 * * *', 'Europe/Helsinki', NULL, 1800273603107, 1797730200000, 1, 0, 1);
INSERT INTO public.sync_patients VALUES ('499aeb8d-eb38-4e76-ad38-ce29a3b5bfaf', 'mcIPjvKn2idLQAsWRpXj8-0D', '3.R3FGJeFYiU3fAY6lqsCpGRX4J1rIACjx3TLzoRu9Ya-BCgZpS9Vg', '3.l8y-K_gCXZc1_AXUw8Oa3-3OYNk2tA969A18DbtPxQI6sYgJwoXjUtssuQm6fLIkLyG-LseM6NFRKXojRZ7N1lBwYvrBP0DSVrZ5Ivbw58Tiz-Y137LXnYPtId7McVLkh6QiSIrFBfJLLolSDBJBdBfoJlxC7gVoJzQIBuEf3Ay8g-OMDOP4el1SNY4LN9QdtAVeVN88AIsdvn49r2bfHCVm2KaaOvEYy8AKgj9pAa0E0gPw7fTIewuiGv57xKSM5KhKjEHsqNED_f8_JZETITPw0oweS7fDQVyp0lhXd2tDsjv2A57lyXmS1_Rlwb5gU-T6917nTMtScM7JMBfXPIzc7dcB2g', 1797681603355, NULL);
INSERT INTO public.sync_runs VALUES ('1bf536ca-0ea5-4862-ae5e-41d07b502b65', '499aeb8d-eb38-4e76-ad38-ce29a3b5bfaf', 'succeeded', NULL, 1, 1, 0, NULL, 1797681603173, 1797681603456, 1797681603456);
INSERT INTO public.sync_snapshots VALUES ('499aeb8d-eb38-4e76-ad38-ce29a3b5bfaf', 'mcIPjvKn2idLQAsWRpXj8-0D', 'QoprNl_wjSykkJmUAtesp2LL', 1797681603355, '3z.GQEK2Poute37a8iZjgXA6eqJhS9x9mpBUavNkpLzkZaYnkys1Rh-4m5NpaPqhMGIPs5-L2ebhZtBHlYNOXN3fx9IQnpS-c0eG3DH9BYJtQ4eo3_dMXqE1fHn7xLPfTfOCkxza4Ce_aGSARNdw2WNv79y9v-oFfpx-mMZZZ-cVoWmHC4JHg8mWReEgMKSFObdyhF7CZVxzHqPdE7JAfPPCvic0nWwCTpQ6UhcfiAamGoQiaWecAVL_tTqFY4-r2hLeQcIp8dtT3syrN0X6OJy0lzG5IbBzPC2_lf5vXNd_LeIq-S2V5oeSNruLGKFBIeGgy9mr0MpouZDk3x2g6RMTznxAhx47kC3TwaICgvH_0QcNlESFFWanmkdhT-IQtDUx3WaIKoEZdC8D-wQVV4Ggef5D6MBmGn3Dlhw7o3hGSZgfWHGN0ZIcfI2tzciZMnNMNiq61IyVV4rwfda-2zim4Ts3LEeF1wnH0cHXhqW2F6nTv2igVogJcvv3IOpp0fvM54_1kfB-0EmswHVtMrzsPa-iRMqg3NW1q7gp3N-EujKyc7a4wtqpp9zgd6pNvaXqfnHptVh5zRFGMLmk_bqSZCnbmoe8yuDamW3S8Cn-HQ8hNMk98s54KxrfIpqIESAcBaO0Hfhyw3tOptEEDi5n_MYn3g3-bs2GIfhwfrhfjx6Mnfx3DUBWzIftfcn2cB0Qjjh1-eTfxRX4epSMbhCKCLbOSFj8O8cbIQcW5XWaaE2QhLcOttf4R_m1wxqi4yL1psdQkRyvQPIP-GzapFirf0a2b6z2Z_nHeY4f7v0bbxVyF1OHPPktgMeK-b0mzQH7a52j23_bgoF82ky0ArSobfNuR_IGCEywsJhrk50rWd9Er2iZD_n3KOH69yTM9e5d1l2n77jgEphGZL1cn9IBCYLWpFIVtkX3iSmn4ZVdeFnR-uqUF2Q_BuXTqVlxjpJbAa0ulnA0lBJ0HzGlzxy1d0RG87eRJa2Py8UD6FdYVc0KCUzOS9_Cy6qdtJOZfzdiD2kyfVdfUtdNOC6g7qOcRywgiCnbcGpJcrtDAEsJ3QsrJXBdddvzt5GqXDdUDjBpvq7Hc-C0X7MVbDzttxl5eAXda0HZkvhJxecTvVWVKBFgJ6gU48_TfNkm_ZLYCeHz7EBpd5HjyLSOCoZmWhrs6jTV8dQsNY29onRMhrSsGIMSNFPnq9Bes9YIXPNwylzNHI_KDRmnmvzOjQoNXCWp5TTGHEAH5ib174YbOj-Jsr8OvZpfCOc1rGr0A_eoWz-DS2YxbcNHdvFB6V9srHT9YgszIuJqyCoy_GgoswWSrEtaKnH2GTJO6kOsldlllTGnPSSSt_30T36zqX_M6eCjlCn6gbQHl_yWPY4dyj_04NU3MC3DQa_pDlvFY2thFh8_f_k0_QKrp_L-9Gq5Ikq80z9Y5XY_1gET_UcwrIclcRQBZ_sbja2XXJu5YxwVFyzSgZJ4fh0Eii4j-KpeLH_-SrepAMSXCnCBOVvEY-hmrWyCLatOJyedlq6NOfu2BzobP7X7QDlcQFJQVwy5nq44Zqoz7hyDjgdC--xWd0koL7rJaeiGoHHT_52vL3ugIJV-Akxe44SZsAsM4snbwVVd3fCxGh9xWgzlouS60cGvqTHujvTk0czTVNRxMBewk6zY_3-0xdm34HJNacws6QY3ur2VjODdZW2ZvDfaLMI6XU27NBdgIjw24Hqe1jynhXjg1KNB9N6Ps5B00suKUUsLl2HxEbteJKetyZrZBezmSbDCX0RXh7q8nxM4YIAXLuIV_M56SvTkS6qLAAEITPhG-6hytxZSsvikZ1Tw2imMFpvPNOs1BbQKYslikl_jFr6eITf_-n5R7GsrOvBJiGFI8NuzwCdTlcLNDZh4mbVpxjmE9p5bS2oXdVaUWl7UODBpxKL5USg57X8dvdPJXFQLx8l33o30TbznJR6WSsCMTjtAh09DHEfeBAAHIy1W3eEndl-8dlnTbB2uA2zvJJyycBCmRzsqb9uPqTnXvSARHuzmjpmOCeviXB_zhoR1vA7vcO7SBFBThq-lXk16TkjWIjGft8eCrGBNw');
ALTER TABLE ONLY public.audit_anchor
    ADD CONSTRAINT audit_anchor_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.storage_keys
    ADD CONSTRAINT storage_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sync_batches
    ADD CONSTRAINT sync_batches_pkey PRIMARY KEY (run_id, number);
ALTER TABLE ONLY public.sync_changes
    ADD CONSTRAINT sync_changes_pkey PRIMARY KEY (list_id, seq);
ALTER TABLE ONLY public.sync_imports
    ADD CONSTRAINT sync_imports_pkey PRIMARY KEY (list_id);
ALTER TABLE ONLY public.sync_lists
    ADD CONSTRAINT sync_lists_client_name_key UNIQUE (client, name);
ALTER TABLE ONLY public.sync_lists
    ADD CONSTRAINT sync_lists_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sync_patients
    ADD CONSTRAINT sync_patients_pkey PRIMARY KEY (list_id, patient_hash);
ALTER TABLE ONLY public.sync_runs
    ADD CONSTRAINT sync_runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sync_snapshots
    ADD CONSTRAINT sync_snapshots_pkey PRIMARY KEY (patient_hash, list_id);
ALTER TABLE ONLY public.webhook_outbox
    ADD CONSTRAINT webhook_outbox_pkey PRIMARY KEY (id);
CREATE INDEX audit_log_by_patient ON public.audit_log USING btree (patient_hash, seq);
CREATE INDEX audit_log_by_time ON public.audit_log USING btree (at);
CREATE INDEX sync_batches_in_turn ON public.sync_batches USING btree (number);
CREATE INDEX sync_changes_by_patient ON public.sync_changes USING btree (patient_hash, list_id);
CREATE INDEX sync_changes_by_time ON public.sync_changes USING btree (at);
CREATE INDEX sync_runs_by_list ON public.sync_runs USING btree (list_id, created_at);
CREATE UNIQUE INDEX sync_runs_one_at_a_time ON public.sync_runs USING btree (list_id) WHERE (finished_at IS NULL);
CREATE INDEX sync_snapshots_by_time ON public.sync_snapshots USING btree (fetched_at);
CREATE TRIGGER audit_log_no_change BEFORE DELETE OR UPDATE ON public.audit_log FOR EACH ROW EXECUTE FUNCTION public.audit_log_guard();
CREATE TRIGGER audit_log_no_truncate BEFORE TRUNCATE ON public.audit_log FOR EACH STATEMENT EXECUTE FUNCTION public.audit_log_guard();
ALTER TABLE ONLY public.sync_batches
    ADD CONSTRAINT sync_batches_run_id_fkey FOREIGN KEY (run_id) REFERENCES public.sync_runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_changes
    ADD CONSTRAINT sync_changes_list_id_patient_hash_fkey FOREIGN KEY (list_id, patient_hash) REFERENCES public.sync_patients(list_id, patient_hash) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_imports
    ADD CONSTRAINT sync_imports_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.sync_lists(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_patients
    ADD CONSTRAINT sync_patients_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.sync_lists(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_runs
    ADD CONSTRAINT sync_runs_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.sync_lists(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_snapshots
    ADD CONSTRAINT sync_snapshots_list_id_patient_hash_fkey FOREIGN KEY (list_id, patient_hash) REFERENCES public.sync_patients(list_id, patient_hash) ON DELETE CASCADE;
ALTER TABLE ONLY public.webhook_outbox
    ADD CONSTRAINT webhook_outbox_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.sync_lists(id) ON DELETE CASCADE;
