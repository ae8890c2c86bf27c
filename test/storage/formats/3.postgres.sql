-- Format 3, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
SET check_function_bodies = false;
CREATE FUNCTION public.audit_log_closed() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin
      if exists (select 1 from audit_entries) then raise 'a newer release has taken over'; end if;
      return null;
    end $$;
CREATE FUNCTION public.audit_log_guard() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin
      if tg_op = 'DELETE' then if not old.seq > coalesce((select max(seq) from audit_anchor), 0) then return old; end if; end if;
      raise exception 'the audit log is append-only';
    end $$;
CREATE FUNCTION public.commit_durably() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin
      perform set_config('synchronous_commit', 'on', true);
      return null;
    end $$;
CREATE FUNCTION public.next_observation() RETURNS bigint
    LANGUAGE sql
    AS $$update observation_head set head = head + 1 returning head$$;
CREATE FUNCTION public.number_observation() RETURNS trigger
    LANGUAGE plpgsql
    AS $_$ begin
    execute 'update observations set seq = $1 where seq = $2' using next_observation(), new.seq;
    return null;
  end $_$;
CREATE TABLE public.audit_anchor (
    seq bigint NOT NULL,
    mac text NOT NULL,
    signature text NOT NULL
);
CREATE TABLE public.audit_entries (
    seq bigint NOT NULL,
    at bigint NOT NULL,
    patient_hash bytea,
    user_hash bytea,
    request_id text,
    address text,
    client text,
    organization text,
    source text,
    outcome text,
    details bytea NOT NULL,
    mac bytea NOT NULL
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
CREATE TABLE public.audit_log_users (
    seq bigint NOT NULL,
    user_hash bytea
);
CREATE TABLE public.observation_head (
    head bigint NOT NULL,
    retry_after bigint DEFAULT 0 NOT NULL
);
CREATE SEQUENCE public.unnumbered_observations
    START WITH -1
    INCREMENT BY -1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE public.observations (
    seq bigint DEFAULT nextval('public.unnumbered_observations'::regclass) NOT NULL,
    at bigint NOT NULL,
    patient_hash text,
    role_hash text NOT NULL,
    details text NOT NULL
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
    available_at bigint DEFAULT 0 NOT NULL,
    failing_since bigint
);
CREATE TABLE public.sync_changes (
    list_id text NOT NULL,
    seq bigint NOT NULL,
    patient_hash text NOT NULL,
    at bigint NOT NULL,
    change text NOT NULL
);
CREATE TABLE public.sync_checkpoints (
    list_id text NOT NULL,
    seq bigint NOT NULL,
    token text NOT NULL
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
CREATE TABLE public.sync_outage (
    failures integer NOT NULL,
    since bigint NOT NULL,
    failed_at bigint NOT NULL,
    cause text NOT NULL,
    probe_at bigint NOT NULL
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
    answer text NOT NULL,
    observed_through bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.webhook_outbox (
    id text NOT NULL,
    list_id text NOT NULL,
    destination text NOT NULL,
    payload text NOT NULL,
    attempts integer NOT NULL,
    next_attempt_at bigint NOT NULL
);
CREATE TABLE public.write_probe (
    filler bytea
);
INSERT INTO public.audit_entries VALUES (100000, 1797768000567, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003ec2b5ea1b42cb1448dd8596694c0ffa5fc1a14e7a5a25a8e6e53ac52906713f4', '\xbe92c153390d93ef856a7d573c81061e278066353845d1a30ecfd383580bd3d1');
INSERT INTO public.audit_entries VALUES (100001, 1797768000428, NULL, '\xf84e2f2ea827a8170cf3ed62ff8475', '9833e00d-bb38-4bb8-92cf-5971e0489d41', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00037737f8fd57851ba7ffeffd28143b32a68799aaf47ad202c3d5c260e0ffe7ee2bddc115e743cf96a72251e690a5f9caa9179ba838d701dd3e7337ef33442681c1cea5a5a69915b22c33db53b6dea13d7ac3b6b6625ffd7741c4', '\xf32e3bd41e7676368c557a0b291b20b6649e6443bdc1c159763f366238333aec');
INSERT INTO public.audit_entries VALUES (100002, 1797768000566, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003d26e5f5f7cf4cd713f4e84a1b60b97eb1879b5dd61a1a4d6260cb17e7a99f224', '\x285cd1582632e55ed6487fa9ab51b71e7557e8aefb12f62e860dc84fb89e4623');
INSERT INTO public.audit_entries VALUES (100003, 1797768000626, NULL, '\xf84e2f2ea827a8170cf3ed62ff8475', '1759b825-4a4f-45d4-b002-38a141dd5bd1', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00031240effbc6360d3cc9060f33e8b4c7ae3983fed41c9219dd3cda71227235744c396b1b49af94cde53f9cc2af3d2dfda870f3962e59e0e771a03a438f281d72b88553ad1b05d576441aee34bf706a0a93d2c88ac6069bbf2009da', '\x2498e8712d63eadb7e084b767b8f7656965c2c31ed3d8bc94a20fe21cee8d01d');
INSERT INTO public.audit_entries VALUES (100004, 1797768000741, '\x2d0cbfba2ee28513b3e65bcbbf5b5c', '\xf84e2f2ea827a8170cf3ed62ff8475', 'fbb7a0ac-87d4-41c4-bf4c-d480a82a8516', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x000348229932b54d4d69f406686a0d31de2aa2a586c796f57b50e365ba70184482d391ac13da68a97d9fe224e2bfa0d6d64f39545508c9f59b3a1fd3cae96b1ec0ff024351b0285954b39da0acf909dcba44f4fb68ab8c2e7b47ab7d42ae3a6a7e21f16861e1a9be0562bd2c22739ba4805d39d52814e651afe3df7ab70a645500989586460b7831979c205179ea0b93e3aa5d8026c1c767455cd066f430702e723de72659734870df88621b103e', '\x537f69e4a97c2deff8b1d0f70ea911d1bcd971406f70dbe66482c2096d2f7bdc');
INSERT INTO public.audit_entries VALUES (200000, 1797768001108, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003b056c82f7776261590683f509a1e1aaaee1a7e3d159d235b4eae5dd9aaa3b0505eca5fe32cb43e4510c9541e1e5e8fcf3816311773dac6a80d76c973a90ef4de1ace2c31583e54d02098bc4ff77870f1ca223c46a9e71adcacaf0c2d2213abc1fb9a', '\x9b5a4cc33fa0fa71ca6ddadd9e9432650e272018d2593806c05571cbf1322cea');
INSERT INTO public.audit_entries VALUES (200001, 1797768001099, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003da09a387fd46fcffd9b5483dc1224ce46e6136fb0baeb34f6cbdcd0cc97da2aee4930900aeeb125f4f74c1ca2b2c1041c508743769944756905c51e9004630a79e34178a5aa6d8f708eba181ab7e14b7e4872388944eb038a32ad4f31c4265ed170a', '\x169c416c44c0ac9da3f7603b855d581ba0a0ddf4bbdaad18cee8448f11f72f09');
INSERT INTO public.audit_entries VALUES (200002, 1797768001107, '\x2d0cbfba2ee28513b3e65bcbbf5b5c', '\xf84e2f2ea827a8170cf3ed62ff8475', '786d2e3e-f41a-4b2a-8773-96cb6a73232c', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x0003b01087c17b5848d150fedcea58d820643450d3f84db5954e7fa6ff9423c01012c72cb5751593e84f501280e3eefb2a7a08c6f4f6e4f26482da8d90309bffedc1ce71146c59435e383a38ac3f44b90c895d2083ad372f1ce8d0ce4ae4cfdab1d286b7c54aa98ee657e8ce32fe266061433383e7c16556438ed6eb36ab3adf7775e75dd1dfa9f8d1acc6f6c7cc3839681cccb0635fa49f7221531e3966e21db9e816beca6e27fbd7a2f6', '\x1714c85a1c336387e5dcd09c8c9e6cd0c35d9c8772d912dce9ec70bcc8db3f39');
INSERT INTO public.audit_entries VALUES (200003, 1797768001122, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00034687f60d2a443dc15d7af8e3df2ceedc8bbd29c6489ad8cf6f557b9b075b5edbafdc75fc4d7978ce8f1433de699fc0d43cb5520a916a8c9c84a5265ca3d10a11d6aa1c4201c259c14370492e40b0e7246202e5c672f6ed60ad47dd8953a3f11ec2d2110c64f82cac5fe601aefe2166aab6cd08dcef80ab21ccddd26c672e076710e1b66d85bc198d482f992e0a1747', '\xc3daa19485bd28636432becf217fe151b7ea22e1cdde3d5821888eba8c3b12dc');
INSERT INTO public.audit_entries VALUES (100005, 1797768001211, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00034e015ccd5b3ec56b52480b2ab551b1d61cfd77f4d2798175618c74fe4d123e445dcef56388749690c6639962137c8f364617f409a058bdbea7e74bc548a97f21ea804788f89dfa0f476f2c8bf86f886021572f7d70db9d88391d4b82087e24b95845', '\x4f7b18007e35131187e263a591b2662661397f9eda3dc2f0cc972eb6601f1b24');
INSERT INTO public.observation_head VALUES (2, 0);
INSERT INTO public.observations VALUES (1, 1797768000732, '_QdmO1QMjaE1oh7D_r_27Wkf', 'f6GS-9b9Bfhlc4SjqeSDCv9Y', '3.JhYukHUyaFVDx7wZQIAwdZr7_TEGwc4akBgK60f2bLGLtCUr325dotqFng3yE2bRjRDmWjWp6RG5KIf-CumT-Lli5NfskquNH2eYLs-norjs6KS6MMbJ2zvtWSa6D52nJ31m_Rb-tgBeHFOTnL7Rk8Matz6bvVhIjAHXl2nKKPrJecHpp6x1xqB3FjDG_qW2vmtch6aMnfjTnkUCfJE6CxzHcEujXt_8MqJfQdEZ0Dhu9HPYNks4qryCFKZb9R2ER3p6qr49LC6ohPWzBlUcGWApY-WMeFyG9gHQPcirQKOK9Ws8u1MLHnmIN1WT12UEaSwpE7uSJaSRpfOwARvCYWhLREHvkOuJw_ES8QRvdZWRXa44N_bpJfjSt1XVWkQtg_UCDDJLd2pfetM7UOeyzMYfPKk81RTHPdQ6VlFQtNjQk2HbECQbJzrcsrKvRQSrkRONBY6MiYDZTtC4p32nr-3TGvP-6VyOvA0AQl9H3g');
INSERT INTO public.observations VALUES (2, 1797768001078, '_QdmO1QMjaE1oh7D_r_27Wkf', 'f6GS-9b9Bfhlc4SjqeSDCv9Y', '3.SHi9UgueTC43DE14Sp5rMs78Dz_zAvnrcTKwEGqbB0p8nNFzjfbJBUA6RPXwYGwbvFna_5yu3eho6pi_xhS5LeTAunkP3IYZ5_1XTMNH22qWcKhJA-vjffvXqQFHneFWNvbDoWcf_YzRY5tboq_GPfOznonmtZAZwxP9Fcjof9ZpfrT5GD4AC860Bbrm_4oltrupKScjzZhVPIV1zw-AVOKUm-St9dG2cnxmS2XRsVTf7KAjH0xmuqMGq2P8L1MoIKtVwT5fzd6X_cG0Xyci4MJ5RYmEgVDi_N25sZYVziYdijfonQQMSa7Rh9mhNgBBLhQHDasIzYspc1lRDB1Ez4i4NekmOGZlA43hCm1c4TIzUhimNYn5saIO7KBSOK-tNZ1XdQ0Y0OQtjabkLyG2dtk2ih73JGRDnahZtSaXTYcizzcPTmcHyImRNXZBonl1pxT1tz9q72kv_5kyRYm4CkzrQh4XyMQjRuPAAr-NeA');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.schema_version VALUES (3);
INSERT INTO public.storage_keys VALUES (1, 'lookup', '43SywUNdOo_1yFdmxeW3cB5nMtf03Px8_m-rZBebACrPO2B1iEhzRzENYn-7MXzSPYcCJyd0McxB2SK6');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'vbjuI3XNZxmLH2W7sENHSE6THNgZda14_qyH_HdDaqsmHaUhl_DRbLhZefDupT6QPpYdCEd5rPz4I4vc');
INSERT INTO public.storage_keys VALUES (3, 'data', 'mgLuHJKlQ6YVpX7fOj_U6q8AlUSnxAEm6ZfjAykeHTLGvpW1aAyHzhcmbuUzHUSm6OXwv-a-an5-ARWc');
INSERT INTO public.sync_changes VALUES ('39b97989-ea0a-438e-b7ac-1858fa5a91d7', 1, '_QdmO1QMjaE1oh7D_r_27Wkf', 1797768000756, '3.trECASlu4iQbpuGQO0pFhMDG4RBUBOvtGLW37JvyTMgFMkTviCENb8slMcmBaL0RUVhWxmJCDMK8BtCPoNeT5tPmGACEk66BQbkkqBSG52jMenZ3nGWxV1co7rMNDdZKCDoJKZNrF7YBxD-2AZtYmsHOjCzjK6MLcX98OHSKSCWp7gX9Y2a8S2ktaTpco-F9HOZUVQNbIKGD');
INSERT INTO public.sync_checkpoints VALUES ('39b97989-ea0a-438e-b7ac-1858fa5a91d7', 1, 'xjG38vhLXtjD');
INSERT INTO public.sync_lists VALUES ('39b97989-ea0a-438e-b7ac-1858fa5a91d7', 'ehr', 'ward', '3.E7jseuDgeEy16A-Ze0058BdBaUeRtbZNEAjySXzFaFgTdRalqj8xGff28kgXU2mkZBBpTq44Q49pAYMFVJHo53sH0yudKb7I9kS4vlW9faTQYLo_u0HhBPpXj8wdj6gedh8CygaDQ8qcBp1hEALgzUIBUZIQKtLbEf6kxe_h8yBJS_8C9-ZKrc4fADdm0-FLEIxm9W7c9OpoeqWdm0_JVKVuQCjwNKygP5vNT3ETiSv23fiN5HROqeFgA7MvubiKe3THpcDptsMvxXjxFusHVK4', '30 3 * * *', 'Europe/Helsinki', NULL, 1800360000428, 1797816600000, 1, 0, 1);
INSERT INTO public.sync_outage VALUES (0, 0, 0, '', 0);
INSERT INTO public.sync_patients VALUES ('39b97989-ea0a-438e-b7ac-1858fa5a91d7', '_QdmO1QMjaE1oh7D_r_27Wkf', '3.RpWkppfYqqEZEl06FFlEA7KQy9X9QN_xTIGHhDH17tLd6l3D2rCH', '3.6o0NDqahLqKXW78G42xtkb6pYAzT8sS5JvkdqiVd-h1KveYi6wp_ortmryhXRblhG3KAvuBllYC3ei4v-FaAqGCvcGgJ1EY7YN7iw8fphXJsPrPm-TA6Y_EBgTyCu7KdCNYoO6iLRnXkddSwfJJydADPD5J88R2Z-EPjLM6hPe1OIzQ3nf8b180zRyXEsMuISQSysaipm3Wvb-rV9w1oxK6SiuY6155MsCWhruTNNlCWnKQowDHrO3_Tgp5bBN1TWkfektNFtf--I616nOCWWCIdCLFHIN3vNuzCQBgzff52jpcm_sSdmBaNJ5e530F0BFqHZBBJLYHmpkRoEc4NiIPwXpHATLzEtZyj', 1797768000701, NULL);
INSERT INTO public.sync_runs VALUES ('fbb7a0ac-87d4-41c4-bf4c-d480a82a8516', '39b97989-ea0a-438e-b7ac-1858fa5a91d7', 'succeeded', NULL, 1, 1, 0, NULL, 1797768000632, 1797768000760, 1797768000760);
INSERT INTO public.sync_snapshots VALUES ('39b97989-ea0a-438e-b7ac-1858fa5a91d7', '_QdmO1QMjaE1oh7D_r_27Wkf', 'ZDVFxV_1ZSDN1DNXyRqu3y4x', 1797768000701, '3z.D4lKSzyw-kaJHEYWu_GUAxlhSI1lv_aMJ30zKVlw46ru3Yn5IGyZzqHEe7HWwq1HuSo4abCXTH-HsCOXSSO9P4Re_P-P6asJEjRXqUxYK9OOjBml0bZtu9awL72GB6q9Fwa6qR4rwIFgVT4J0B5OEVrxOLlTM8A-K5G38nGQia9CDeeJ1h01pttnYejYK_2O502EY-v-C_i2EHmWqM-b4b9zI8cS-IEf_ZthN5dCmjrQaC-GZK2u5wScOcOoFcejz6Bhc50NlJL-zW6KXWD9bc5jCIwcnZl6UzkEoXPCedNCu1k5D-AYQC6ZsSCZzc3SK3n1E7viEAia86S87gAY8Lvso3OdGVcRt_J7pKdqfvLwAAAVYIAvZIPeDt45S6eYcN2NN3-unAIrZbEs_AZD_nd0Fk-9LJtg55bUKVkv7q2rLFEnawI1l42twStP3N2lmoKmEm7AC6_GOz3eCUIIxYWJJ1yTE8kwMh08KmtK5HPte-Mj4q_T8OGLkqR8bnOQTmQ5QDVDgSraB3AfLEH0UMl0hUN5swizMdIE0insK-LLC6RLwGOo5ZEU5nMyHrkJuTdnJug2_OsayNNpjXZl2_D31NtMUhfcOBiRijiWtsFVHfAzmKu4QWIAAxmxC0bX_cCu6ABo0sj9NcHuHLJp3RKBSVcPDZ-898ZJ9goXaoUJeH72zLwsw7HeKbnCwhpYm6Lc_-1P3r_PKI063iOZmQr5d5QCun7Ou9XwdGkw6DUObxZdo0nBP_F_QLNFPCM_nLh9Uanrx0DfiM7U2Ov8iGie_E9uqWGPoaYMT28WC0UuodZ6C03icTS47wtIu5fjqeUH7InOS0R-4ayeUllU7K7kKSVg6QowlFonlHLxY_lGTtMKwP2EH80dq7cfF2l4TormXL4QhVPqC6JV9W8N7nSrmjkRuNHhlU0mryv8s-iLVcvfrN9Sx8kR98bTLfn01y-ZtBPBSURZoHxUwSMk94nggCDS46dW6BxZj7R0bkk5PFhxUp2S0ArGbdXhtVqPQEVctwCrzc9JPqCNbf1m810FZX0jLiZcxflHv1LxXPVZ05VSirAPD--wBZaOXye1CWUEqKz_kx6m3uq64_0ya2Nc_LwY-6CIox6LZizdj8Qf_6oWocmq6kH1-aonWPPJQkvedBzu6ZKdQrMsiyvoO0v12n-SVu9OXKddJ-xg44SeFHyin7JR4EbaWOYNF9hQUhBg9XMEtT7_nNY-fWNimQIj3u67EM2t5qMTfVNZ6AhzQvBIM7_eLt4Nn3fFvNwtZzJY7XXyWVe41_RfA6MZW8-5Gw0rADAsth-8dmycNOCiPtN0q1FiaoIc4pcboSikNNsxfb0IRZS6jvUdPPyeQ_Ca9P46BouxZao9YABrKKi6Eb3hRCmyUoEOPlnQRBnzlG5C1vJ6f3GNIPAhQEivyUkFXht2E1E5GMoz29TvD-pVe4gmQVxStnFbLNR5jtILgV7LizoEyBc0ViCbcDsHtkm40InjyChaVElyuEKXZNCSoOUZKCiUO0ihKhtQFdqdyT69L5REg_0M0tVGmYRunFTAlNJ4ZJ66ILpxtgDQip4z5jm7lzvEbh2vI1UT126R_30DjB0SUFAQTIut3BV3wk4c628h-e7u7orvU8oaVXmjCEyWZReg5YXQwLxZRPn1DsWuJvCFgQ8VCy6toLFYfJREFDa_kUMtdncrnLDH1UFzh5tiOHunrXRM5eqQ8yuWMPg9zdps6isC-hLBDti_SIxmefzbSHG1WedTMpNQlUTCP_xqve3SGU0hz31vla37ZlWH4Ackj3tm5fiArTSpP0_KufJZ8f3OexSDtawPXhY9veUNWOpDevHWSSYvzaRSb3y5lSmGKRSr9-dtgx7GC99LeNfa9SF7rGHmnR_hxfc05IL0WY6H8RDyf7O7oA7mEeuHHMqiFBouhkwJWl51o4zr6d_w5jXuoj3dEHby94_hnpPzLOdG5LZXVwuXvPmlwNkI1u3bKmzCQcRWr3MmPBMvP3znc0VhMo9Q06UIp6DVdW3D', 1);
INSERT INTO public.write_probe VALUES (NULL);
SELECT pg_catalog.setval('public.unnumbered_observations', -2, true);
ALTER TABLE ONLY public.audit_anchor
    ADD CONSTRAINT audit_anchor_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT audit_entries_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.audit_log_users
    ADD CONSTRAINT audit_log_users_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.observations
    ADD CONSTRAINT observations_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.schema_version
    ADD CONSTRAINT schema_version_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.storage_keys
    ADD CONSTRAINT storage_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sync_batches
    ADD CONSTRAINT sync_batches_pkey PRIMARY KEY (run_id, number);
ALTER TABLE ONLY public.sync_changes
    ADD CONSTRAINT sync_changes_pkey PRIMARY KEY (list_id, seq);
ALTER TABLE ONLY public.sync_checkpoints
    ADD CONSTRAINT sync_checkpoints_pkey PRIMARY KEY (list_id, seq);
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
CREATE INDEX audit_entries_by_patient ON public.audit_entries USING btree (patient_hash, at) WHERE (patient_hash IS NOT NULL);
CREATE INDEX audit_entries_by_time ON public.audit_entries USING btree (at);
CREATE INDEX audit_entries_by_user ON public.audit_entries USING btree (user_hash, at) WHERE (user_hash IS NOT NULL);
CREATE INDEX audit_entries_openings ON public.audit_entries USING btree (at, seq) WHERE ((seq % (100000)::bigint) = 0);
CREATE INDEX audit_log_by_patient ON public.audit_log USING btree (patient_hash, seq);
CREATE INDEX audit_log_by_time ON public.audit_log USING btree (at);
CREATE INDEX audit_log_users_by_user ON public.audit_log_users USING btree (user_hash, seq);
CREATE INDEX observations_by_patient ON public.observations USING btree (patient_hash, seq);
CREATE INDEX sync_changes_by_patient ON public.sync_changes USING btree (patient_hash, list_id);
CREATE INDEX sync_changes_by_time ON public.sync_changes USING btree (at);
CREATE INDEX sync_runs_by_list ON public.sync_runs USING btree (list_id, created_at);
CREATE UNIQUE INDEX sync_runs_one_at_a_time ON public.sync_runs USING btree (list_id) WHERE (finished_at IS NULL);
CREATE INDEX sync_snapshots_by_time ON public.sync_snapshots USING btree (fetched_at);
CREATE TRIGGER audit_entries_durable BEFORE INSERT ON public.audit_entries FOR EACH STATEMENT EXECUTE FUNCTION public.commit_durably();
CREATE TRIGGER audit_entries_no_change BEFORE DELETE OR UPDATE ON public.audit_entries FOR EACH ROW EXECUTE FUNCTION public.audit_log_guard();
CREATE TRIGGER audit_entries_no_truncate BEFORE TRUNCATE ON public.audit_entries FOR EACH STATEMENT EXECUTE FUNCTION public.audit_log_guard();
CREATE TRIGGER audit_log_closed BEFORE INSERT ON public.audit_log FOR EACH STATEMENT EXECUTE FUNCTION public.audit_log_closed();
CREATE TRIGGER audit_log_no_change BEFORE DELETE OR UPDATE ON public.audit_log FOR EACH ROW EXECUTE FUNCTION public.audit_log_guard();
CREATE TRIGGER audit_log_no_truncate BEFORE TRUNCATE ON public.audit_log FOR EACH STATEMENT EXECUTE FUNCTION public.audit_log_guard();
CREATE CONSTRAINT TRIGGER observations_numbered AFTER INSERT ON public.observations DEFERRABLE INITIALLY DEFERRED FOR EACH ROW WHEN ((new.seq < 0)) EXECUTE FUNCTION public.number_observation();
ALTER TABLE ONLY public.sync_batches
    ADD CONSTRAINT sync_batches_run_id_fkey FOREIGN KEY (run_id) REFERENCES public.sync_runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_changes
    ADD CONSTRAINT sync_changes_list_id_patient_hash_fkey FOREIGN KEY (list_id, patient_hash) REFERENCES public.sync_patients(list_id, patient_hash) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_checkpoints
    ADD CONSTRAINT sync_checkpoints_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.sync_lists(id) ON DELETE CASCADE;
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
