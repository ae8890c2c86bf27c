-- Format 4, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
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
    failures integer DEFAULT 0 NOT NULL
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
CREATE TABLE public.sync_export_omissions (
    export_id text NOT NULL,
    list_id text NOT NULL,
    patient_hash text NOT NULL,
    cause text NOT NULL
);
CREATE TABLE public.sync_exports (
    id text NOT NULL,
    list_id text NOT NULL,
    run_id text,
    state text NOT NULL,
    step integer NOT NULL,
    turn_at bigint NOT NULL,
    dated_from bigint NOT NULL,
    details text NOT NULL
);
CREATE TABLE public.sync_former_lists (
    name_hash text NOT NULL,
    ended_at bigint NOT NULL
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
    notified_through bigint NOT NULL,
    exported_at bigint DEFAULT 0 NOT NULL,
    dropped_at bigint DEFAULT 0 NOT NULL,
    changes_since bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.sync_outages (
    scope text NOT NULL,
    first_run text NOT NULL,
    failures integer NOT NULL,
    cause text NOT NULL,
    may_be_of_query integer NOT NULL,
    last_at bigint NOT NULL,
    retry_at bigint NOT NULL,
    paused_at bigint
);
CREATE TABLE public.sync_patients (
    list_id text NOT NULL,
    patient_hash text NOT NULL,
    code text NOT NULL,
    fingerprints text,
    fetched_at bigint,
    failure text,
    omitted_at bigint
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
INSERT INTO public.audit_entries VALUES (100000, 1797768000343, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003c62abecd79efec1b3045f19de57e185e665763f3f61772679105b5ef62fa3c92', '\xaeb502302b76763c86ce6694f7e2c7174ab04e4902d7ce9fa7d5d2114417e053');
INSERT INTO public.audit_entries VALUES (100001, 1797768000321, NULL, '\x13fdf8de449a056a537bfb3474995b', '9e662935-da38-48d1-87ec-a805f00837a7', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00032015005720a2c0323e20751da1317ee360a8e7d252b8d8d9a36a9193999fa06626734ef4240d81c25664c97b668f6e603e81d7339092c30cf0edbdbd8179b329edd8d149ea72cb3981960b02b3b55c264e2dd8d1f167e28e9b', '\x28de240b3d2deafd2d4b93dcae421dea0f99cab80b93e567c7a3ea049d7aa9fc');
INSERT INTO public.audit_entries VALUES (100002, 1797768000341, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00039e92a911a651cb32b18bbcc696dcd259643707c3fde7c474b178f48e9499829f', '\x979f9a7b5f95ffaf08dc5bae06c3123490da9a630a3bcb21f89e2ee5c624ac95');
INSERT INTO public.audit_entries VALUES (100003, 1797768000399, NULL, '\x13fdf8de449a056a537bfb3474995b', '9e077820-cc38-459b-8810-40665c56bd1d', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x000318a347dcf96e78def28cfed03f30932a63b30342f0b5e9508794774096c4619a16477b9dc2a55f2db573c14397a0bc9bb5a91ac3f68af8a81c4796c3a6c74e7674c190220e34d032f46747c1cbb997a6764f18534de455d9bbd7', '\xa03a264ab1aeae95edb952fd1162944616df6deac166ac197f9ef9c8bb99e9f0');
INSERT INTO public.audit_entries VALUES (100004, 1797768000659, '\xe2c5879a3d736f14c35e050fad1536', '\x13fdf8de449a056a537bfb3474995b', 'cbb4fa49-4a3b-4aa9-b214-cbea5c461342', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x0003b73c51120f1d112cbfbad076f2cdf5a8f13bb7e8eae57db88fa10f1be429f9dc31a6877400bc4739709780fccfba5bad9bca64765d855bf0c043f32e0c41e3277dbf4e5eb23c5ddd989f5369119324dea4090091b1c1fdb25a233ed045c254beaedfe66567ccc1129a5356baa5720d953cc45ed170e06dcb6c71cc460c8feaa208c7f420a5e143b487c559d0c2a5d6103e3e9ddabc9877d6803ecffe1ce54af0ce0b889b0fe70f589fad1499', '\x00a577ce778a598e04d655a04c02e0b90f48710f3d7f62ce183abe8077848628');
INSERT INTO public.audit_entries VALUES (100005, 1797768000697, '\xe2c5879a3d736f14c35e050fad1536', '\x13fdf8de449a056a537bfb3474995b', '061c0cad-cbc9-4ecf-be7a-975d9bfe60e2', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'cache', 'success', '\x00033d77edf9372b55cbc36fc26a32332b16ca34a18f69e357343cca62e7a2847d7e716f3de6377bd6044ce6ef9c9bc951943ac5d3b799d2ef1bef69a647ec8607bf25a33fa2eb7e6acdf9da6e2eb3c300acc4952acd3665fa036e9ee4ba832c91f1d5f9c235c01cdb805bf3c0f72ec4dfdd46fcb8e606ced9de0380ee3a2ba9bed1638b70d639fdb576da6d0d5bc44cc321f1874c113a8f408243635514615d7eb8ed4e42488eaa82a7c840', '\xf6d70aa18b933661eb6ce34b476628d28ed3f9ad3a8bbe0932168f01da74ae69');
INSERT INTO public.audit_entries VALUES (100006, 1797768000707, NULL, '\x13fdf8de449a056a537bfb3474995b', '150b7e02-835b-451f-a4e4-6472d1b43c8c', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x000329f91f4893d13c6a8ca6697b4a3f21ef0adf7470dcdc91144f593d4a05b83324463d75b18d15ea95c1f0c2e63ccd0cd6e67c358862a804746f4f2add87336902f4dc8d465cd526a18bb3c3f3efbd4b3176f57e97922d7ecf5572b2d38c', '\xc98d97a1aeea278a28dbe8f8d23a9f0e36eec985e7f400f798b2c5cb3d93815c');
INSERT INTO public.observation_head VALUES (1, 0);
INSERT INTO public.observations VALUES (1, 1797768000650, 'EMrpA1OmKe92PGvlbSnc4d_D', 'tCAPFZWCmmZ1_wIMuNu6pERS', '3.ZUoWpCAy-48da-CIHRJtLyVjEfLio8s1AKFwa_OzM4tJii-ONPlN6GzML-ggJCD2vZNVzHANEP5H22Doi1IvuAHOzsZqW3B6x-Usdv0ehDYYZpp4Wr3vNM59MeH2RFPd-Wn1zVaR9bvVpIasrqrkYLa42VUiG7jBGwumKMebQksAaoAaEnHcnE1ez6jDRsbP2NJzykObE3jgDWp4nSRxifUXruCyjkeyufQAsmLSm0p03l6oSKF67c6wDOXO84V3rYy-tC6CQJ2vFhNEkCIoyeuHEkK7VqRopfkSRAQ92Mov_QGk4uZ4H6fMvL3qbA3vxlpd9qqKrjmg9MP9Kdh4J5tFFUpwX0RK5jCJRSJpfMfDuRHwsCrOQ5rqkJgXjzHlnH-PO3OFttdjg09uGPgezXUjrClgE3gc98el6aTDx_5F8MRAas-XJwcFR2E5maOkyPFr7uL09IOmxKYJF6SwjhBz2jl0ULLjm_bMbQ0rScuF2NWIAS0iOocKU6MQYee7UWh7fN8ih0SqGfsobENm8aoJA4reO-l7If1wfwVmO-iNNiTvhOp4PnZOjdZxNBe_j6jZaWjsxrioUtpDp_zvwg');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.schema_version VALUES (3);
INSERT INTO public.schema_version VALUES (4);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'VjhQK0DeUhgPKL3l1FojJq7m3SU5NMgp9YtHA6djxN2VZ8oBac97jW_rPNRhP3c6lfy36rU9dLjrGDil');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'dUy_NNTZefmumUX3hpHbvwiLXrFXZ1hwfU-ODQZn8X6j8rM0Y_P33ZMOn4rammqJQfTEQL9d6H4LVwO7');
INSERT INTO public.storage_keys VALUES (3, 'data', '4zrNdp8Z-FGnwR1nayCQvr_BUkJOwA2Ex4SVoSIR_gcLozQM_1wbrn7xnpHP1cLxAVC6kkXufEFug3TV');
INSERT INTO public.sync_changes VALUES ('2564c154-5f0d-4f1a-ab96-3e0d90ee546c', 1, 'EMrpA1OmKe92PGvlbSnc4d_D', 1797768000671, '3.llEctXHG6KhH8VnyxkcSufP0xF7-3oeF6oG1f3WHrbsDVeeuz-BnITs-VCqiaTiE2dEYb0QJxw9k8cIs-JN6o8pEjrWZZjiNBUZEZlbgosU2bMkpf0AenoptN3wZzhb4kla3jQQtYqm7UG_SQY85sFL3yZAhSavJuuXirJ7fsrCGuetMeN3_3sAie8OtfIjlKsn2bcfhmTxf');
INSERT INTO public.sync_checkpoints VALUES ('2564c154-5f0d-4f1a-ab96-3e0d90ee546c', 1, 'lBBarn5obZpY');
INSERT INTO public.sync_exports VALUES ('b3b07ac9-cdc1-469f-8ca6-b1648c87feb7', '2564c154-5f0d-4f1a-ab96-3e0d90ee546c', NULL, 'complete', 3, 1797768000873, 1797768000627, '3.DyJbHpWkAsQsGMKhPbk6KA4gwcmbjYO_SLecTxW1tRnDoeyVFfJ_zek0HZ3z5wAz21JvDhFRUCLumMKByIwAGiOyQg1Z8ak0N_K88BQjUiMvWs75Ggs_I5y_0v4dj60M7s0TC-0E1Md9WI1zm-gX3AYc1XWQ7_DLnnfLK-HU7860qhKNej-pdiD5nBJW7zH4rKyAQBbPvWv9FhnywbRfADYkWvLckTB-TxwWXlb_VQOZExZmE9mbQEFJTVc7OqXucGI-fgkrIWFTBIroHcSQ7p4ADlT9VPM9Z9rZb2EP6h5xPuhIiOEUU-d-jDBkkOSa-s4r63ysRdM33zU0RJ-2N03Sjo9JUYaVDE5Y93XxF0W2wx6X64kj8LIJ5zR1eM8');
INSERT INTO public.sync_lists VALUES ('2564c154-5f0d-4f1a-ab96-3e0d90ee546c', 'ehr', 'ward', '3.ok3eUIoHbq6yJoK7qz9vSoI1ZeV8zsV-1homjqHxPeHCPmJfO1UnXF7rcQspMn0PcPDDe4Tdn9PTsgUcghuFOk4kKdr-W6-VTZIyXBmJHCGgRHtPVR87SrNqxzMcNw68WqK3v-EwjQlrgMa047AMAJfoxQ7F5B0MAQK4tRFK55Zr2jxboFeYX-AaVO5F72fRyghqWG3juIEjHk9fhWCtFFehkaQ5kNo7B8kkFAzaNTcpgAKsix5MnfxY9yImXsvy_irvLvpwd2lG0ibOefwIDBE', '30 3 * * *', 'Europe/Helsinki', NULL, 1800360000321, 1797816600000, 1, 0, 1, 1797768000861, 0, 0);
INSERT INTO public.sync_patients VALUES ('2564c154-5f0d-4f1a-ab96-3e0d90ee546c', 'EMrpA1OmKe92PGvlbSnc4d_D', '3.sES6alX-Oey3r97je5twlT7chPAB2VZbmtuW8nedCDXY821_Nhor', '3.fgJbZGNzgxcjzqfnuK7H0bKvaOZzMfjLDC-H0RRHZrWZgDaresDc0hqTaoXkqnhL3dldVaM9OyFvJu25kqxPkgXJlt47ay9qQm570zXo5emMPn9OspvHWzzbToxgoWbm82apsDLA6aJE4dwoECeFEf2dfS_ZzttVVNM42G5mDFVEW0eRTcE3_tWOqEzjioPpu9ZyK6ROtOiPwWcN6roLjxc6uhHzSjcEO9jh1vOlygA4syqjYEtQ9n43ieUdgexoYv40FkoaNH8sLF8GQYss5HW17x9yJ2jLDZMut6s9aNn1Tp6OQabgzOp2rUYje-fWch3Nh-bzGuRkrQtm0gYtTqlIzXjKmIVqdOwX', 1797768000627, NULL, NULL);
INSERT INTO public.sync_runs VALUES ('cbb4fa49-4a3b-4aa9-b214-cbea5c461342', '2564c154-5f0d-4f1a-ab96-3e0d90ee546c', 'succeeded', NULL, 1, 1, 0, NULL, 1797768000404, 1797768000674, 1797768000674);
INSERT INTO public.sync_snapshots VALUES ('2564c154-5f0d-4f1a-ab96-3e0d90ee546c', 'EMrpA1OmKe92PGvlbSnc4d_D', 'DZWFHwwc_czT9fqDFDv7NBYU', 1797768000627, '3z.yqKv-Nmxv1MaX40FvvMZAe5ERBn5UUfle93TfeOcTgTBRs1qkFNao4AmE0vBzqBeKvIS5Z38LjcWxBK-pDP3_UdFxtcl1WYXuHgJFJ80Puk1mwZ4F7fqSE2z9jiH6f0L2JDQwS0gOVhasK1emgAo96VWkp4VVW3PKINlo1R_M0dKUR3Ru41haZBpMYJMzVXZRALTL7RUxisQ0T74YjtKqEiHDApkqFA5qIpXQRcyS1JS17Ir2hhETuSFry8srhSm4395M399xOs0BfaW_iOzsmlG-Y4OyBTqc3O2TnxukiIqmBwM1aNtm8uPsZ63769EG8bVrzsNVAOjFKzQ2BET-S8_sGz4daNw-NjLQC7g7ShdEbEr9Rpoloe_SdB8rLCmvTUwcNjCOMID8k-JDd9H2l4LdDDJuw48pUdRRy6hwYreGHxJCDAS251zyCwIuVyHCeqgrpV3z5tA2VXbvRQeZWYEfs8vw6qHAOOpOBRgTxGzrQjFTnsW-Vt69I7NWUWggTPDpoZ2ct2I-2mU13Ns_023X4WxcGPtToJeiH-7RzLCQKn9sySKXG0VmYqpWGmlZ3Wofx-qvXtRgbDjv6kSGmK2Sh2FMMFKK8BpSQCTLPZHBPQzECeDEy9alOHqr9E_-1fANKfa7KBhBNzUQE2WbkFbvUhONhM3XwdjPDWIx53ngBXu9knPB189s0_hzZAfTo1kb92x1L-BkKpzq60Jh8cst2xt66CY_WNfinxVWAh1Pk1Tp_zura_W2TANKwEXskLqxzPTr3tOnF9u20LW8vR0-3fFwcJLB6qVm3nBuVkkYlZalWSMRpcuRbnYwGtJul6DATHHQpLhIx32KznIInecor-vvI1SfXYd00Yl-1y2KPq9tvLSoYVBlnjZP58LEal6i0zhjdC3ZyfamXDiY8N1pCcZnd1al5R1GJ008MFBnno-tOwUyxyX3lcXS_TDV-1r07xyhJDDm9NyqOV_LbfpVM3RxB-Ui06-izEPdR6cdgCz96B9Cf7ftTyW9LrihiksHvZKdg87aKf1fHeXzX0_jQvyPvLswTc3fgfTSImZk3nKi3mIcxBjdhS6Z6jhCzWKpZVUcSO5f3KpE2TsJ42oWRJ7M8mnCw5XLe5I8xMltbAy4TZMhc6XzN3H8WS2qdndAdzKExQo_EAUsYEIGoTZBMEGh4v3EPd2d__5wrpKTqe-LUxdM93WbTxKE_5sOKtyTS2dm--fiU0Rm1CG9aRaGCl7uD9xyzsgD_WdiTNPOdHLiBlxEv1-6t0hQy4_tLlq67gLMoqkrrDMZx-wYGOmeUoRFUpY3mznEYNTCYNphuzNUhj_EOUDjdb3Yi6WHVdTG6PlJNgJZCdXC7h86P5sTew4Io_Z3c1Z6teIQygG-dK143JeS77Ik2bwjPGVXa3liTPwt-iAtZnp7YDf8yGjVY2H1mRpaSnics4iaEMv4Mm9QVpWclRCtg9W2qK__9-B5bwWM7p1TYyANtuIYjg8quDivGzU_tI4EEnzNyFxR5OXDR5ubWhmGmurqkx31xqOrSMz-9d8kJS5mJKAyvSHVsQvH736LoaHjPjl2Sog8Tr2c7291ldPammJ0Kvz5sg7f2UrWwNHrEFFE7ua229UWpNzo21Z69AAsH_JgEWU5jfZHfTgG5IcESn-_gfhET6RWrUviEWp3P-uhHhNXNn1-pxAar9Xhk5eGpq-sZkEZrj03Oka1TQKyrlddGzmBc28WYGjBVwVZeSI3k1nW4j-qYBr36woSJW5GW8Ey85Ve_SAjYFxMPkM4ic0E4jB_9uP_iXHvl9BsH1vz6NCkTWJX-pM1BaihwkUxXEp45g6jqhueWFaS2xFToplSZxrymeW0BrQHcnqrgl8_AzN_EZSbHw3s9_YBp5U55jSy0uml_1RwCbsVRQbqxN13mxKirgqGj7lfS2cbjBb3YijuQXLQXY6Sx-zn_6YLlYsJ3ED-tlYJCXHHMZxeln5G0i6MxgiU_LyIDqDYe3LJWjux-P25HNw9nB52pVClZqhokFjZQ', 1);
INSERT INTO public.write_probe VALUES (NULL);
SELECT pg_catalog.setval('public.unnumbered_observations', -1, true);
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
ALTER TABLE ONLY public.sync_export_omissions
    ADD CONSTRAINT sync_export_omissions_pkey PRIMARY KEY (export_id, patient_hash);
ALTER TABLE ONLY public.sync_exports
    ADD CONSTRAINT sync_exports_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sync_former_lists
    ADD CONSTRAINT sync_former_lists_pkey PRIMARY KEY (name_hash);
ALTER TABLE ONLY public.sync_imports
    ADD CONSTRAINT sync_imports_pkey PRIMARY KEY (list_id);
ALTER TABLE ONLY public.sync_lists
    ADD CONSTRAINT sync_lists_client_name_key UNIQUE (client, name);
ALTER TABLE ONLY public.sync_lists
    ADD CONSTRAINT sync_lists_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.sync_outages
    ADD CONSTRAINT sync_outages_pkey PRIMARY KEY (scope);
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
CREATE INDEX sync_export_omissions_by_patient ON public.sync_export_omissions USING btree (patient_hash, list_id);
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
ALTER TABLE ONLY public.sync_export_omissions
    ADD CONSTRAINT sync_export_omissions_export_id_fkey FOREIGN KEY (export_id) REFERENCES public.sync_exports(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_export_omissions
    ADD CONSTRAINT sync_export_omissions_list_id_patient_hash_fkey FOREIGN KEY (list_id, patient_hash) REFERENCES public.sync_patients(list_id, patient_hash) ON DELETE CASCADE;
ALTER TABLE ONLY public.sync_exports
    ADD CONSTRAINT sync_exports_list_id_fkey FOREIGN KEY (list_id) REFERENCES public.sync_lists(id) ON DELETE CASCADE;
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
