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
INSERT INTO public.audit_entries VALUES (100000, 1797768000536, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003f4cacc234ff9a139c8ff3176a6d270806d4c2af014fcad749e889be683a96803', '\xcb80771e673df1448792f773d99937f5baa1e54a282915ebcc0d064b71e4946f');
INSERT INTO public.audit_entries VALUES (100001, 1797768000383, NULL, '\x68ce04f431f263affe8e48ebcb5c63', '603ca85d-f5e1-4522-8728-7f35402a4eda', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x0003f90484f6a4018ecaef642c8d81afad04f1f262d0a599c7e4a692158230bb83f7d06dfafa053ebbaebeb5a83b8d4c8a16b61f2382c08591c00d3702f0b86374e8b29bfdbc942d726bdbdd7af74334c8980d373460f019c2f5e2', '\xa1801197a0765878003d6a5b9bdab246eaf50a5bd20665568f7e66ad21e7ca62');
INSERT INTO public.audit_entries VALUES (100002, 1797768000535, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00036c53f758c56edcc58b3d04e4516912e948d6b6cfe342ccc6a38c90a1d162c13b', '\x8f8d17c4deb30877dc94db6c551d31957757e8dcef2dc63eb5b1e0bccc6a4db6');
INSERT INTO public.audit_entries VALUES (100003, 1797768000598, NULL, '\x68ce04f431f263affe8e48ebcb5c63', '1c78dd5f-a33d-44bf-91e7-efc48eeda11e', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00031490b76f259e1f483fcfe29bdd515c60a9f6900226266bdb307b702f6510f27ca0bba6cd15ba3a868b1099a5d43f21dc02e82a6c6d8a93b87c9a57963e12e288e03e9e37fc83057f5aecd4b0ba74d8e61a73810330060122276c', '\x4755af6726bfeb0947d81cc0bc6b7c20499c898c605423128688a2f613c8282e');
INSERT INTO public.audit_entries VALUES (100004, 1797768000705, '\x776574e1135fdffaf46a9cd71e24bb', '\x68ce04f431f263affe8e48ebcb5c63', '49c4eb77-07d6-4bff-99c6-f76dd9a1a3db', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x000307f9c2396afb36a3a2e21868c6da3032d7a22a00dbf4b399ff6c6e109108426fc8058b490f1e557e5fea56abee7131a7950a78c0d049efec07f0b7348a7e1e3cff26687438037b3e68acf24f92726bb4c03b58bcef54033e6aea8a6e19cbc34990d4e0afc9e0379dface03c0856bed1781c1fa574397529972e73cbeb64d4ce433af9f0324d002c86cfba6a9eb47bbf4dda909d5c2518a7d0eeef924d7688476f2b3e668028284431d746d', '\x52377e490561e1460b9c1b514e1d4cf7ef64b4d5069102e23669dfd134e07dec');
INSERT INTO public.audit_entries VALUES (200000, 1797768001102, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x000316260fa63fd3a7dcb70150e643449c1b38a0dddf3a3e32d32aa132a13460fc805be98b218993206f18acb8e9b090f83d3c32c524db039ecadb765296ba55d6f8ab423b3016495897561828515b9cb4c02acf6b3c065fdf6236bfaa92829af938cc', '\xa973b61934fe402c96d21ace5d55032be9d1a23179b1687d2c8dd1c2199d92b2');
INSERT INTO public.audit_entries VALUES (200001, 1797768001069, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003453f5dcf6620331dea3ac67ea47c313155683ee95729d7b72c4c96bd4916bfb09cce82d865670f0823375702f2a334f1b1039e76afbc1f02eca7af001bfe25986c04a5a0fa149765da2848757e28e06416f7ba20a01288417ac031bfb0592694a6', '\xf0f578f782fe108eab3abf60f25afc2971ab106f7ff7a6215cd5706f2ce277b9');
INSERT INTO public.audit_entries VALUES (200002, 1797768001135, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003c1f132df0c2bd03616a881044081a68db91b664118120867f0045e1d4836f6c2a2276e6dd636e3c97595dc8f90eaadb008f6bf520e73aa6307f49e958bb0000601f3d2228e5faadc65b6bc49dca8795d15ac8ce81d82c80b8ceb66e388d32826b5a8982596ca618331c43fddde584a870553548770045c9e01072e6497aaa430c85751286c327106d51e4d2c48', '\x4b952226678820ee7297f8f44a9032b833ba4c1015589ada15a74b7774930bc0');
INSERT INTO public.audit_entries VALUES (200003, 1797768001151, '\x776574e1135fdffaf46a9cd71e24bb', '\x68ce04f431f263affe8e48ebcb5c63', '5056d7df-2a63-4b3e-aa64-1eab06512316', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x0003018281177e2694e1418baf1ee002dd43369b2ed85dafdc0ddfd0801cdac276321da6238b3319e385c2484a495cb70c4f8d42a87b6e7745dc925671c0e20e83c0d107438e4c7021cf9bf1ac70ee7dfccfb7799b3032c072299b31e2a722d73adf027601079270d1fa7d945f162d92d2593271058714d246d6261b870adf36a39c7f08cdf48b7a9a5963ee617a9ba9de94e86a26dd5e2aa8c2a5b90bd9967e5e17a85b47b04883fc5b86', '\x931395f08ec907846ea2398daa8dd69de3ed14796140cd9866f892781ea8ba24');
INSERT INTO public.audit_entries VALUES (100005, 1797768001231, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003ade38457a00f217b54e5bed294fe8b4b1aa7445afb727c560f136d75b5c3d474a43e12c5e0879aca4f2429f72783688180195dd861ff9f917ef15e870a14f05cf3b3880efe21e480024a5dc9bc9dcf5323422166fe9a1e142599523e11325ad1efb6', '\x2d99ed53af84e48cdcbebf96f3c1bb429719b7d61b57613db3c0aff7d927b6aa');
INSERT INTO public.observation_head VALUES (2, 0);
INSERT INTO public.observations VALUES (1, 1797768000695, 'yP11kSYGnzCf8p4teGtXPnIU', 'z_LuB85ps2zLZj8wa49L0xt0', '3.PxpVywEJTQjbZ3I22I_2b-nBMOkpzb-Wv_bUgltS4CVODfE76Zd2ivExEMQiS4Ot-eXk9mH7LrbGEfv-rodlDuAuxnP80ipsNVa84r8bN-8qQR1UAlA6vJnKo_YwJO3VkXaMka5-MjyYTdB0SM76nespxRsQP7pFC1qcpEAiG-_-NQf1S6n3bHOWOC3_zqO3Bc6xEhNoOEhnMOuhoZGNFJhxbCemHNvKPsIM94uiJqwB8eMVuUbOTbC4FFfaNeOTY1FG3o3f3W_dFm1XCkTWStP8kSyg0KsstqRcOUiD9VRfOmHDanM9_UFrKiq2oDAJRR59-iS9A3CKq3uMkNKmccUa3BvZFKaQkl1wiVKq66iDMdbsFCzlmCB0su7_NgZPutCfF2T1Pkt5l8DQke0Dy8LzicVfyNs3_t783Sq7pgBbVtmTT9HXCj_dkq-5vdxCR5TGVdvBW2CBSz-aICg4elxxadpqNqnjS0LqcqQAiw');
INSERT INTO public.observations VALUES (2, 1797768001128, 'yP11kSYGnzCf8p4teGtXPnIU', 'z_LuB85ps2zLZj8wa49L0xt0', '3.ESVC7jwzoVcCzakervqxJIjpcLAGdfi0BPIoNNkikPopZKy4u6ZZAxQY8a8MilMxDn9jBFbdfbqzDgYXVUsN_aabxc-tFBUrDqxepjLeolVhDU7K18EO60SkQAY0xl3O_1jMexlqczxzlm8cLx-uk_Q8ejvwNqpZmNniqJk_dcUo0l5EdaeD6MlLaCpVLFBJgTlMr2nUsCYK9mvhD-dlQuFjHw_4K23v2T1hMSe_W2841vdP6QQ6Q6773FHe1hijeWda3EPv2NlJ3fxqFlR_DaDVaOgMU4dFOol0wsQUXM9D8aK5rRsoUV6HS58XojRaUkxGbnTjNaAS8MonYXIX9BGxHHk6eiyCyow4SSMWEhACnYmbg3QHsnY_ily8PRjH2ZWmKFEkxMRK6WXKxBy08cj-amx7ar3MDGQ1AxOTrGrT227QHqdiqznEN1uHpSLSlR7ZABJ4oBpKw146UzcnOVRZyAygFzkZAvcrzrqScQ');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.schema_version VALUES (3);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'kuUab1kPf_iqptIshVHm55-c6W_VfUgmPi5yEqH6MjTWgenXECU9BVcIK8JUjmm0uMH5l56EewaQU102');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'wm_MBN9af5R5OmTBgB9aBbF3ZiS5uGT0502WUwAL9U6XmlMY0HITxEdKCp4C7PdjiVctu3aGb4KbK9Gq');
INSERT INTO public.storage_keys VALUES (3, 'data', 'QP677OefSGhW5YjdI_GOh3GniR_dBrvHEvoN10s7YKlUCRWROAB0wknR_U_-ZRDzB9vbd1XxtuRqNdIH');
INSERT INTO public.sync_changes VALUES ('86750688-7f7e-43c3-b884-a0ee578fc296', 1, 'yP11kSYGnzCf8p4teGtXPnIU', 1797768000723, '3.sVz2ch6lOk4bnKNZn6HjMgdcYNYNDrzLbsWsZFmIBL6mfRNuc3Fj6afYds9O9H0aexq3WpuN3Q9S6ynSy65boJqIbrryP7eerkpmKzt5n6Liaue5nA--sdqCGYfIDdxAtZtqvzYTc4Gy2Y5KUUbDE76zlgMOOaOVcQcEGUrFJlJYurU3bsyqxUK3TXj4d3ldpW4VRLDn7pDy');
INSERT INTO public.sync_checkpoints VALUES ('86750688-7f7e-43c3-b884-a0ee578fc296', 1, 'JJKmUYaZ5ym9');
INSERT INTO public.sync_lists VALUES ('86750688-7f7e-43c3-b884-a0ee578fc296', 'ehr', 'ward', '3.44w6hven7omlChdYuCTpb2FHdsD6Okygli5AwQB8p4HaOxf6OAbCnujoHary4fQnBxMot_0bI0KG-snXFocX9rOCtN4CO93taP_MubkZu8W0Y8LfVjw6bPNFw7nDHY4b4Aj7VnM4J3a8VAJMfw4cx8nWCuGaOBE-GID8oYQBEmlIZOefMP6bQxIkzzHdbf_y5K6iUoLfgVvb7EZQmRhbNCiJRjCIrLr09wO-KxnyynnKIcB23t-k-mh78QUFYr5xLGSk6E-Q2yJPu6qfNjVg_1g', '30 3 * * *', 'Europe/Helsinki', NULL, 1800360000383, 1797816600000, 1, 0, 1);
INSERT INTO public.sync_patients VALUES ('86750688-7f7e-43c3-b884-a0ee578fc296', 'yP11kSYGnzCf8p4teGtXPnIU', '3.KHOQioou6BiDFrpLpH67D9kwS3PVLoOfpwjl-RA2tXm7meDdkuO8', '3.3ko2tLKo-4Ciao7nlvBVj9cr7VIoUC7Dpf6GsrQLgA3xEAVlGGZ3-GVNRqDAQ8a8Z-iX3VpMpuu7ZuuoV9c7rDEj1NQq-ZxtiD4r7HmRMmJcVTqFekXOEPyNecJXS5ZXjawtk-Ufd8UbxynctOtZ1WbeHD-mLtgA4bLplJBpdlAK7Qg5MTJax6OIFu1R_mASZKFTGBTE54_xkSAQD4ECjdoHGraJNUDYMtkNql3AdNlJC-T40MYzxD53srzL-Ylc62dh0cnFixw-UolJbI2eWHf5tGE7_aU5nUjMtdg1hTd8GG013c-bUW4SP_aCFP6Z9NtnoPSy6eNao5rsSKYxycKmDoJTlN3sSB0a', 1797768000669, NULL);
INSERT INTO public.sync_runs VALUES ('49c4eb77-07d6-4bff-99c6-f76dd9a1a3db', '86750688-7f7e-43c3-b884-a0ee578fc296', 'succeeded', NULL, 1, 1, 0, NULL, 1797768000603, 1797768000734, 1797768000734);
INSERT INTO public.sync_snapshots VALUES ('86750688-7f7e-43c3-b884-a0ee578fc296', 'yP11kSYGnzCf8p4teGtXPnIU', 'iEVeOgjg59yA2ZYqI3pnn9zG', 1797768000669, '3z.3Oyc0QZosip-NwbHdmCh6lVpyuCh7ddGljzg7-qCkxt5I9vVRv_iYd0--fo1MnNx1YDW-lLdc215svQPjScmUGW8uxG-dc4hxTFpoznanEvZU8It6ynPQiiAPOpVqC1RLSTYBCBoT7zSBqLlu3nUfpCXVPPf2m9c77yz3G0c5n9Cn-WXeLnibgLB2Q2rGmm4bDGWsbwQLCk11aza-SI_OENNwryw1ZYw1-KopyYXqncIucgbv79zv028o3fYr5jwPM0NUQQeVsAwrMO0meYlcz965njsoO6_UJIHtU5491bTa7wiX7oDUqDYQx-oyLCwgpfjd_kSzv068SndSMFUR1kFbnHVbgVPl8tdkyR44-JBHQSOOOlkXFSD6T7uwHCX-Ewooe-zU4zGAIbj-BPUH90BAob3prvbA_b64p9ImQBUFu8GrgSjKDBJnz9VFWVD_32tMPD-zJxanRdGpmp-KVBSTJ3MtChWTwQd2J0W6sIHmz-0lfVxoduA87gW601dvtKBZJcKOWLypoMX0sQIF65enIX8zPr1RCQalEqgkHdB62w1JKYT0lbDet6DvCtII5dRRl9GPn6GaCoU6CH_0s6ZnsR2YOTfHuVEpINTweWmbFF3_yB7OQ_2iErB0c_vLUDLvPAtwB_WnmeOS6jjf9bCiiHVdsnWpMJ4J_onzlABC36tKIqzZwEDPllP-LtIprrY1_d7V8m8ZNsJXvWuW434RIVJQV1TeYvGW3__g3TndPwqCYylZ2rpFl6Hr6Ntg6RPHQl8eVcBkx3il4-qrsoBMymGDnclP_KX3uUgRzTzOb_Z1z6a5VdW14uTe9KldqpDykwuySCvSM_bqR2erBSYO_HxcCoBqVBJ152YLl7k_ufLDh9keVBHGA_WjwKSP3UMlN5nrz2RZHE9UGIK3dp8WQ1EImJox34B02Utvjs84WiV1BZalwvhwx8aSiyQo5-oEzNDWfhEvi5p_Y8hbD12ccnuja_n4u9kO-pkd8FtF4s4IDAT4RDkDoP4CjhIrEZc4QyPG-DHojbVVBcmh-nTLWk2zy_8MHbzVgWJaQ-vXjLeTcig1PS91ZVH9hRgV90ZPo_tqVt3_nEhBwCMG8ePvIlISGQKfvcQ8vIfsG0ac_clGN6pveKUnc2qMoN9BJrprpBOKWO_1H3i2oTEjmLnwdg4H240kY4mXOSNHlP-XdibLYAmAKN2whRxJNWgz3D9v6KSLWQU8Bm4DtKa2bTl8w80lHK6MIeMEf-z4n6IZj-P3zTgLQE9zhWeMfFzYMvWHiYnHYvD5khxeC8zLEG9vN4Za_NrdUS-bCGjg7tDX8fvxRa7fo54XSuoJgF88QzRbxxofx0DBwytLU2n3CYAKPrnshoZVb9yju3zDOkt9F4phniQtJRvmQ1-kyoUkfGiRijZG5EK1F0wZIWH2_9WVBRddvho_O4JLKi-CDn3sI9-zlxW2ec6GoAPR-WgEz5xW9KJar29adS-wAp0OlqwQ1E1sair3F8C4waACrOU62tSurM7oLjFjmQFzAs6Icw4OPVQqRrntn3A-mePfV19hk1s4uCb9NrnyXoXpmzWdHt6p7LyD8vktVLjwIP9KbytYD9JC0WIsI4gey4KQ5EyDEDE1guxboapIl5rsIi-8ZG22TC_ExlPmOIACSDhgnfy5O4-WrKveETjkCsPGXMwM4jL_GOBJMS4V1iCNP0X8Rpmn6H1jEBr_cM1KNNoBaERWw7Ief3TPiivmKoe-Yt8eoWicZ6bgf_ozbrNOrX5Oj7F252AvyQazM0gF29gFuO-AKESFt_TOehOlb4bohLhgJDYqgqE1QPWSUF4iS8a3WRZiCY2kVGBfSzTKMktlmfT39Na0NdxZSJDs6KY6qRYpuNph-Q31lxq-7YcKiSo5GqltTlTRpg-AI_pilB342KPtdEZv2KlHOrMYbVq12kQgx7Doj73SK-J5CdzL6UEuW64Wm4UzSn8_TAsvG9I_iroJurnT_10njrJI9P8BW0k4edVgFZ-uQQebdDRyEYa2fUo', 1);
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
