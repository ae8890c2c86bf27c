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
INSERT INTO public.audit_entries VALUES (100000, 1797768000671, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003bc9699042032ea4a0b3f05f37417fb969c57a797fa79aaeab46fc91474f461d8', '\x63a900894212cd13ef51539461182ad27f865b6fd438ce1b46c712673d08ab97');
INSERT INTO public.audit_entries VALUES (100001, 1797768000625, NULL, '\xb082d44c9e574974ace02bace26eb4', 'd195d555-e65a-43e9-a9a4-15b50be40932', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00036ddbb236d9ac1e18f979d04b5bf7bb8fbcfafc1f2de2a51857d9803a950280891a7ecbb9c6b2c32967fcd84fab65417e378e27783dbee076d4e8c4c851603a7a62fe1bf01d2244508cad69f2ee6c4e4ff5a96c93e5755c1d90', '\x093d97b598343309fcfad98a046ab3c3a2a40c8034b512ed963a16c1d1596190');
INSERT INTO public.audit_entries VALUES (100002, 1797768000669, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00037fc503c363c283d3de46572ef7af5979bfcc06b961fdd4e26be3af1c255e3eca', '\x69a8e4eaca459d1ec0741d58979082e4548b6c25e3ce86edab37eda905f5a68d');
INSERT INTO public.audit_entries VALUES (100003, 1797768000731, NULL, '\xb082d44c9e574974ace02bace26eb4', 'f8a91167-c6c1-480a-a17e-0a2764685811', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x0003dde3f4abb085a5ff696ee0f892a735d0af5e5de7ef69481a4906ff11c8625f0a8b929b39e6d446595c77d9dd7a7ac415fc4c2d2d7062492a4e7ac187fb802418e0cffc357f626ee62342a673560ab1835f19304d1d28c46ffdbe', '\x06cf92caec7105c39a97e645a8921acf4059c0c0a826a649c560504adc1c0854');
INSERT INTO public.audit_entries VALUES (100004, 1797768000991, '\x4bfcac0ab68379b97d7b408455a637', '\xb082d44c9e574974ace02bace26eb4', 'b6282635-bc64-493b-b985-dfbb8f22af4c', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x000394928b5ad95e4f1b6ba8200a95234407e3d9a96df5bd2ac643186f5960287c94873898dcd6b92d33f1ea29cc9a84f30323711843b27dd51dd89acdd705aca875db7b96a3f80e70fca82b5b9679726529918e4cd633c50a6237c32511b11cea8b838128c248c1564206d3aff4071b66cd5ef7dc14b284a07e2cb98727ae3235586f5b84f49ef4256bceac97122bc93b6fe8fc5dc3a87b0e7932e7de3ee8c4fd99dcf1f71ea4143674ee31acd5', '\x6d8301eff1fb4bebcbed150767e4e30f386769cbdc6a82e87e80ed691c22d44f');
INSERT INTO public.audit_entries VALUES (100005, 1797768001037, '\x4bfcac0ab68379b97d7b408455a637', '\xb082d44c9e574974ace02bace26eb4', '356175e9-d1c0-4444-9014-453adb334859', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'cache', 'success', '\x0003a02b8c8f921b99dcf734d0047c7cb1ac0b80e88eb13aa152047b7765859051e707f440d211230d0767909c696d216a5f13035c3f4f21bc418c5f09b81d3a60a74312368553a8e526ac5e6e16e3da70fc6fcf9cce4a3cdf8424ce3ec015f1a988c861fa7b299641e775fabb755379f749a6d065bf8074de67c2ecf14488e9a20a2d678badae3430774e99271c98bc5169494fd798695dde83f8d346d987877f50a6c38fc5c78f6b647c', '\xcffef69f6fef72606f9aacfc192cac766ac7f292b8256a2319eacc49029e290e');
INSERT INTO public.audit_entries VALUES (100006, 1797768001055, NULL, '\xb082d44c9e574974ace02bace26eb4', 'bf66d90b-013e-4824-bbdc-9250546d37e3', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00036871daef9fa0e1f874f9f7a4cc9cb93ed26cc54d51fe260382bc615f2e68bf943feafaf34ce5c5177be2fe4e04d7bdebb9973d3b27090a8f829de417e42edeaf626c960586c6c095c1e729be30499e4337c2000dad0e7addf94d4fcf6a', '\x8b33d7861e25fcfbd6e15a0f036510f23fea79119e1e35f87046f5459c55a2f6');
INSERT INTO public.observation_head VALUES (1, 0);
INSERT INTO public.observations VALUES (1, 1797768000976, 'LQGaAD2ET2HelQoNvIL8GcvL', 'FaB6MqJMek-LeLODDO_p8B2e', '3.0Qg4XK-BFIc2fXNEXWVfFrE6l3BHvW1zYazIHhaEk8LAmlo83r3s4rKiWVwjxtpFv1fJdt1aV2It2SllZlCj_goyiYpWvBL2CJDJlPoLCJUB91QgV-TaEwfU1OvJcV8hgMuOXUUvDZqEJlibnLsj3p0urFmRjtwx-NzRHh0mN1H7YxCV6ZkHutF-IskEgSElQHg_F7HIb5cBuXkrKichL22mv3Ou-56-_CHAcEugC604h_nJsFbMANj9ifUEQMn-L-RlAoWggMXN9uGqEsum6hKMNih43VdY-l060PtiOod_CtwnS-6r2Y6ccAxfxoqb7AYnEm7-DocjGG0RqhJqskUZs729yV0M-l15DXcWd_LvzwfJYx7f5DpmwZ1uo7Tu2U0m1nlH7mpB3WDhpaHrhtvf1l5FYMYeg12ZoWfkk0I1dibupwtjF9V4H2RIhIm4zqII4WGVXclLIKpvOwQIgn7dXh3pOUE1K8BkenOQ5BpGb2aNuXBbliKc2uz_01p-kG3TR1ZRp57orY8ICu9PW6A');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.schema_version VALUES (3);
INSERT INTO public.schema_version VALUES (4);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'k42HHi9uANQReb-AZ0nudxyDupmJj9TYbpkHR_TtBdg2wKJHWercwBcPfaO0rEfRQRmHsy5zdrhNF3Lb');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'Te4lMmTrc-WxpfIz96kVEwg614uxIiUF6YgQkCL3w1AZG23LZ4lDXr5gWWHCPm0UKaEnLpTJjodRKhc_');
INSERT INTO public.storage_keys VALUES (3, 'data', 'u3dkyd22tykpONBBXr1XVrIPDLjh9sZlR6gKmQjYORjQiidCOlT8-RrhwoUSYUvtUi5tTNIeMtmynVsl');
INSERT INTO public.sync_changes VALUES ('06ae5f92-fd3e-442d-bad3-6236bb340a92', 1, 'LQGaAD2ET2HelQoNvIL8GcvL', 1797768001008, '3.OjmEMUsKop67Clp9AL4gToFJq4JJ4QyT0uSqbFLrd7--_9zFl3LJJxtSj9uHXFJrfNaQc9FK1WTg0LgwY6TLXcxW-IaDhzkjGBfeZrdIwxTp_yMVimMLzR7UG-4ParMdvxjlq5dwR156-h-c4ut_u1GU0k7PmbEd0wAdZz3rvSMvj_65FSVH2y3r_SatJwGpGnfrLPNagpWo');
INSERT INTO public.sync_checkpoints VALUES ('06ae5f92-fd3e-442d-bad3-6236bb340a92', 1, 'mgY2pHYssv32');
INSERT INTO public.sync_exports VALUES ('446dd1a1-2933-41ba-82c2-986fba5670f1', '06ae5f92-fd3e-442d-bad3-6236bb340a92', NULL, 'complete', 3, 1797768001225, 1797768000946, '3.Do_RjF6YqWwNpll5MKqU-5bMLXhIzvHL0TMYRcmR4ppReUeCMF5-Ls7u79PpLPlOKSnbMZt9zbQrcyqToqF-87SShCd1oAOC6Okda3fyrhNmvfGIYGXsU4gJu1w-G3iB0_-TLTvCnSNEBBV7rfHhw7w-gUCI0vIeC-hrCCogzDDeAh0pUBbVXfh0iD08Fy2QgzvU__zTndi4BtNlvxEt6uyyzpFH4ScYNYXY0RDdQTGXuw23n0kWER2XGq-GUDgY14DeJcYZh76mr9bcq5cJsoAUOHKTeWTWoGtS_N0zVlcIuWXkOm45fqpRbyVPI68tSwlp6LgKfXwn1NM9');
INSERT INTO public.sync_lists VALUES ('06ae5f92-fd3e-442d-bad3-6236bb340a92', 'ehr', 'ward', '3.gtrkKuXFVGP5M5SqaaCh18hgbEcAu1m92j8eUOCr9UXOBsXQrrQBtjVVf4ZG32By8z189qPc4kbKpSrUvt-g-38leR_eDah14WrNYbJY-fpekWdm1vhmKHQ3Sh0b4ob8fc2wkXE_Fb2g9CZbVi0KNfIYpy1OoEha1FNNPDv1Y1BR6dwmBAKyGO53E_nf3wFddARvDs_KX63l5MXC4Sg54ZPm0D9j3renXBwdrLnsuad8x7kge3rECCMcJVlmMd45URHDqwvEiiho_C9dTczddTw', '30 3 * * *', 'Europe/Helsinki', NULL, 1800360000625, 1797816600000, 1, 0, 1, 1797768001166, 0);
INSERT INTO public.sync_patients VALUES ('06ae5f92-fd3e-442d-bad3-6236bb340a92', 'LQGaAD2ET2HelQoNvIL8GcvL', '3.iCBX3L9IfJn6cssOZAc-QfnX9rvbDRwoIDTXjR2RCBLRRNlqGgWA', '3.O-3BVo6tXX__Ajl4Hz63rE0gU8bP00D2KjCR1QwhJSu6Iq4kScQUZbdONKCNg1T1WkR6hmgF9p9e8Hccgks1dqzqlWGFaWdmLj9aTBFfYfxe0LZLM2XdmfamREjuA4A2FKKqPipg0QDYaD6nKGBWCA9dAk4ndUO9jcvlf4B-lMInqE2uDFlxCsnYNUZMqN4ZjsqTUdoJ_Hh1kulFbYZrUtKjJ-OFwCKpLK5t7O1jN6K06kHApeZLf2chDAtQMAiOEdQGXskC3VsZP7kckbcUjVKIq74lBVZJYiz67iNqgqyZbEgwX0yhrjQwVqgwIwBx7MEwSrSj-JeqGlWcQQKIBV26YTrzmRJhersi', 1797768000946, NULL, NULL);
INSERT INTO public.sync_runs VALUES ('b6282635-bc64-493b-b985-dfbb8f22af4c', '06ae5f92-fd3e-442d-bad3-6236bb340a92', 'succeeded', NULL, 1, 1, 0, NULL, 1797768000738, 1797768001012, 1797768001012);
INSERT INTO public.sync_snapshots VALUES ('06ae5f92-fd3e-442d-bad3-6236bb340a92', 'LQGaAD2ET2HelQoNvIL8GcvL', 'yiySqHms-FugKNRg0HPwByYT', 1797768000946, '3z.zIuHZNOLnI1j9Knur69rjAKm1g2aj3yFikxtqv466lzPpciEd8s6jUBEFjKYyGG4FUHBsd9yZ6cUdPXuNBrKn6Scw3P1qeMGBtxEkc4yhv8lshrw2PN6wvpVKN0qTQ7UUpfqYt9qq6xwEbH8c3gcM5zFMc2d7_nLYANv4gFM9Nwpp_7dx7htfkUWzz_rYT6wEs-iXOiL06rz_H9w4ut7PigsrXdLAGZwFHdPkLUdf8W4RIhcnlQ1N2-__QGHwWvHFCSmuh7ZBSvIggODGgDPpCdLSII_ROgkyZqoCrTKduM6DU6bSmRBDia-OOoeXu5FFMWFPMcikCkG8GwgJDWAKnx3h4-oClMZfnScednvEmrnnAqSMffAfuS2GXaWcS9V_GkRyuLQ9vGzVthdLaEmkvFrKM1AJ-8l5_N_a0MR3Yh9195FGpSrGRwMMgQo1xwXV60ptA3c-6Q90eeGL5oNvZhJ68SoOe0HzJOhoYWEcH9_SIa9UlnsumVeyFCcYlcWZQUCHUFMhfz8ALq_Fuf0bpsfh6egvb3xxfgS60cCl_tLGWDD9jxMmBj9Gv40nbtBNBaaNyc3Pv4bb6mSSXb5E6nB0zkHXbPAgk2CXdwH9DxpOX9uBQ7Zjlnu3gcJaVMUf5DVH1K9TWwqh2m2XkcJMl_i8uP0m5yfPy-KPdtZafPj5LZO_sKJBaxJEG17ceUPQGcnHd1f92XfbtEr7UyIqokIjV_lQUG4dIIlP3oI_64IQq6qgome53TnYNYkjjp82AEGhcaIs1DU5wLxWnE-YmIRztiNtvg3tDAMzC9qmXDNFwgdt4xH5hyjhYy_OrCCdXxr-tkz8TDk3gcVTf7GFHj64krDunTx3kQUoka26m0uWh3nYSlkus55cVn4Y0Xi4rsn332FnT7FZt2cNgmlx5BdK9n25huUgVlGYQHoI5jdksduL539gbUpH6WC654wjspX4YuUvGejeKA5oksofW_8wpRXsyjf_uVy0T2i4wOsDjL1FAHgGOc6ySAcHHvO_cCnI4ygE0xynvySfTLMeh9yIJ3R3l3mvlyO7ZlNjKczPg8J8a0Sggy_YX63s4QQ8jZVY_IpPY_N3myde4E9mSpZJy0H7AkXnzRHYkvdiAVGLxfsnH3bg-JMq1NTjjCCq6DvYsXabdRYiAG4z5PqLaQR1_LEcdKWSsYi09KfMqpg8sjPlZPkhaLs2GYeBM93eG9MTjHF8bybEuv0E4SYDmz1cbAYpa9v3mP0rSg74cDPU14gHhPCGkVdM2pVguoPJDNdDlg-zsVpqpFmMNvY9bvIyl3GUWoKrQ855CjVyL5g48d45iuTxwbNQvfXmtvh90rCkhepMHo_3rXrclsCeTHdEWkndKoT1KXMZHMJ4AyGe3fW2wYT-xw5TT2dWcqF0V0l2Ps_miV-cwFRqxtmKCw5q8fQIFcCjHBOuuXiqLi-14bziFsLGfXvUL6yDI55RM7La00GeOVYDawhhRr6WsJUc1sdYX2Bk6SDtypq4ivQHItkGnPRje19pR_o0ELkHAVdqdfkspumCYt2kk7YfS8oaGDAo_BVf2ssN2xmiAK3rv_gbXeyMirBJ_zYZeMft8jVe4vkZ2no8Ld9FQkYRRVBdRVajcAztsGNnvpClmV2GWhx7wQRB2cv4_Yw4UqRA6OXrfl2sjIIKT-c5VXQXiPvVbdPk0x6a4YL-xEms6ZgKRUvcY51OZbDdWlKtEgaqvumUfe2MyR7U2Vk78FHc9M_ikDVU6QTiTR4biM-n7JQmyeW6H9nEAcHpwt1YujXfoBwjZMoa9DDvOQJHkkWG6CMr98xAaMf4xKpzYa5ThFCzv0xs75A2IxGpjtTtabR03S8YTYNtSvXl_S93lEagDl0BPsyxgnWuHHGIhBA2-tVS4LNBXoj3GIVxfr5k81iRlS0T1L11rKQEFtj_9RfM89uBjc0JgMMaL7SNnpUR3YCAgSlpzowqHE9C0fbureOLuyyP5hLF03vmHsuatR5gMaRzh5fIQH0oPooxiM8RNYx6vQ', 1);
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
