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
INSERT INTO public.audit_entries VALUES (100000, 1797768000565, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003ac2c004a677b3d2c150fa5c42f850142f7fac90ce838dd056eaf3418b37a935d', '\x76b957f3ef7bd1007ceeb5af01598767da80367dba828c8be25c83568d656012');
INSERT INTO public.audit_entries VALUES (100001, 1797768000417, NULL, '\x79c3eb4ec34543ca3ab69e0bf851de', 'c9cd0722-d7f1-4047-8113-5f56b928eddd', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x00032eec11c4885627bc41703cedec37fdb043a5db53ae84844e49c9ebb06f85f34c9b69d1226cf73d9e790806a02aa81deee4402fb0f78b00bf15e4f9f422377f046e93f10dd5c565a7e6fd782e2be2acae84945712f7ebbd40a1', '\xf0b2fecd88d3136b335e133e3a8d8242a07d674afbafc7688da6e9ee0be6300b');
INSERT INTO public.audit_entries VALUES (100002, 1797768000549, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00037fb4ea6ee2e6e01f1e5dfda6b305e8bd6d86dae6d0cfb131010e4af5e0d01945', '\x6aece3def954a3aa0a8f4dfc29beefbed6219be78a7c1a9c6f6eca0dba8f7f10');
INSERT INTO public.audit_entries VALUES (100003, 1797768000615, NULL, '\x79c3eb4ec34543ca3ab69e0bf851de', '0c22f8de-b347-4ec6-8acc-2b985c3a474e', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'database', 'success', '\x0003560efec7294c3420d58cd145e16df45b5158f54eaa773fb61ee34c2fb0f3f23834e4a466b4722e649a8b7d7ed073f56a0632abfb64a90b65ea95a6378e54d5ed79d2e62d8feef7da24bbda642f48a4e02520e7f4c2839feb3473', '\xece4155d5fde8a086a448d6f28054fc576c006414f30e242c6fb13522ba4a400');
INSERT INTO public.audit_entries VALUES (100004, 1797768000740, '\x41aff330a6686c4e3d93b6fd5efcac', '\x79c3eb4ec34543ca3ab69e0bf851de', '6c86f647-5932-49cc-8cda-ef45e5933f37', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x0003f3d6e0af69f41bcc691a71a2ddf72c477055cbe639ada4d796ad9403584d9ab6eadae66e4b8bd337f86810cdfa9785051fe7570aff99ab3aaf39accea124e606159b17f6ba9a0bbcb9aff779875a454dd01cd1b68181665caa51442fa11c9511a98c2b2ed4ccfb21c1337b74d342b26ccfcbd3281984ea62ca520baf5c20bed3fb4bd45163d3a9f8e28c8d9911f87949f62abb27f71166cb922a18ac725abdafedf0f0efb81f596a43', '\x4cb1541d1caca88b3610aa1cf40b15c7a9103c462739595759e687a41f15bcba');
INSERT INTO public.audit_entries VALUES (200000, 1797768001153, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00039f16e8f2edfc4aeef903d3e2b9785d559403f0e0008e8036f6302bbbb5ada61d7511672c8a08a9108e3cdea62793dbe9b43d7212fc4b39fabc0e06dabf2ce91500c53dc9f08c55a72d7c487eb0de2af8dfcbb2bb567bea133bcae049ded694b480bb', '\x5ae1648cd86673f31815bd4ccc75d2bb79c67d2015aba8b9a94d512523e81def');
INSERT INTO public.audit_entries VALUES (200001, 1797768001109, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003dbe8c863161acac19a0c4b0becd1fab3c104caa5a4f9844c04fbf5266980228d32be2cb9aca326117230d78fce988f5795d24d59722e870cdd2c887b1de6246e0d9369c4f987ac21749dbd87a2abe0ccfdbeba697403fbdef837477bf2ab56cd98e9', '\xd684f41a464bbecea1fd3964883da0c0f9f7fa72c7847ea35b8dc35d1e76be36');
INSERT INTO public.audit_entries VALUES (200002, 1797768001164, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x0003b7b8d0575a4e76bf3f23d8845a08c645801a6c44cb34dd423c97b35be830d65880feff99b3649637e4657525e47270cf518df78e0e81f42b16d47fcc603d787e300f7b4582e0d5ad2091c31522bc924ca0ffdbdd3f9ef45bd59722029488231cee80', '\x31d4c6d0c9c4c4de99c48f27fc55492c7610de67f71f1fed561e2348a394b6ec');
INSERT INTO public.audit_entries VALUES (200003, 1797768001201, '\x41aff330a6686c4e3d93b6fd5efcac', '\x79c3eb4ec34543ca3ab69e0bf851de', 'a634bc18-ab96-431d-9320-6f4b1d08d054', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'kanta', 'success', '\x000349e17d0f6f816aefb7ac42ee9ff80241dccd6b5afe0c89910baafccb579be2066fc56968aee843a556a052ac21b63b61faec585246513d6896b89e84c6df31e6e7a9cca4a467920f4e75e9c3ad218c7cbe81223ee1bc77045a823cb83e164ad310f96eb2590ed285bc2119778d8055f14700d6782296c682e45cf9ba813bebdad562f3c4dc12aaf8aa2719bbfef8ecd2da1e3d8353a2023d52a99cc7b604e4c95fab445d62a8180c', '\xdad4b579053d7ac9bc8c1dbbc7e5c85619fa86a31ff5a3224afac24886915f92');
INSERT INTO public.audit_entries VALUES (100005, 1797768001295, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x00039cc36b2c24d185eaf5e43a9bd984cec912451b6ec75a952fefd7a93344f8fd7fb37f97839e4ebe51e6f7d05410e3e8966c87fbeaf94cd58db64c5087776d1ac06396377f65ec5fec7c5571e739b70bc8c189fdbd15a3c73d5123eb1227774df99977', '\x90eb076c32b3161b60172f61890cdee28ab9ed82e219a72aace2d5f238f9c36f');
INSERT INTO public.observation_head VALUES (2, 0);
INSERT INTO public.observations VALUES (1, 1797768000731, 't-fibqqh5adqnyaer6BleK4b', 'n9zsALoSPy2l8JNAi6N_2WnJ', '3.khfUdJsk4jJafrPmez2qJLvAX-HbLX9YNnFjHTrA0BBOTK1pPCMNsDJsbjB47dpVvky9L4CQT48OjnAm5MZvAnAcwLofKf26swAm24gh_EyA9m95BLODBGogTyzAWbkNiNzzz26BksABVW10h6d9U5cNHUpyYRBeg-Ok8mKY3Q8y30BHrErHIqLKSj6Omfnhj5IGPa01pQ63-j23iLwYZRJm1Hb8rSXAwYIofexZCtKdqu2OKEv5oeTktnLzQlYpT2BcgJfPEnMSfCxboDzF9BbdwYxkwk16rn6gJaVV1-7k_yu7Kdf2NZBGfr88s53ArJGGG3Vqw9gM12aAoUEEsji3rgrOtGigjEy5-g0woS2SpLa9b31LFnMG3lZYKrpZV18oRx3NygBT8pygahg-D58Uh1a-n7et81NCQk0GKaVcCmTPdKCC4aBScdF5tCpXBug7F3c7GHrsHA-hHBF_I9xoRPq1reOH0MTSURt2RQ');
INSERT INTO public.observations VALUES (2, 1797768001181, 't-fibqqh5adqnyaer6BleK4b', 'n9zsALoSPy2l8JNAi6N_2WnJ', '3.0tisFfxLKfPvO5iq5e3TTHJttGRFUByeBhLip_RlRxwI06X8pBwI36LbicXMVNozuXrxR27opkhxe6uBidM3NbsTmNgaACXnFf43c574KgHfzFL8L7ius0aHYKiif46RLMtfa5zGT3oW0T_y0JcHiaCuFUcZV5nEfk8fjQYtryd538KtxjqaeIsKXPe5En7AwBUeFXEM1-SnhbghQmcwM0sGcHW9WAZe7D1tq-f6NRKGI81Agy5VuqaSqBMO9ZK3d77KywqpgTVm6i5NouXs-rRBYvcx3J-RN7Cwn3wl4tXUvqfackpI77KANg8ynY4XuVUZzoI1IOtRoAG_4VcsDmduV_-6pAqRvOERxg5OQ7mQUc-gBvmaVYa6ptguTcuadH-TsP884AP4OI0qzxjll6VxkNZONVNAMU_oIDKdSRIs7qq8T1o3Cru3rs4XrKnjATTsD6o92smnD-6Q9NM4Z_R75x64Mx-4-mcJn5fU3g');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.schema_version VALUES (3);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'x7HytDpB_y7499PpFjp2c4ue61gGh5d1woiHZTNMzGPC53xbfFdFhH4z1HHbWUWqx7Np-xWUw3wXnpEV');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'YYA-mLSk5xuq3GmtUOlLem7h-G3d9dCX5YgmQL8LirWtU-wYP6eDVxCF9yW12lk0LycCmrgTndZ5wpR8');
INSERT INTO public.storage_keys VALUES (3, 'data', 'vPrDZ0-jLarc3ipY1THHqzG_CHv0-iumWkU5bsHrC4mz97AXgHLvBbFVMwxl4JunQ78w1uvBzDIdUREv');
INSERT INTO public.sync_changes VALUES ('791d0c7e-6284-4a1c-a6c2-05b4e95d4b8b', 1, 't-fibqqh5adqnyaer6BleK4b', 1797768000769, '3.Vl630nJmTyQbbTKa_hzOES1Q1D9wZ5Dw0JWVi-G9CiNiQ2UrAy10U8vkT5VvTI4VcQE1r84XM_Fx9xh24jwkrXJTW1k8s1jVYfNxi2FAkBjWpPpViuT2pN1Fygpb1CyQ_w1RohJEMULCgI_uePwSWAXmi6MPd2ZpAQ97jr7su7RlV7B-cARL83OfgVp576s_JM8b46Yoi0B8');
INSERT INTO public.sync_checkpoints VALUES ('791d0c7e-6284-4a1c-a6c2-05b4e95d4b8b', 1, 'eRouYBZi5CBU');
INSERT INTO public.sync_lists VALUES ('791d0c7e-6284-4a1c-a6c2-05b4e95d4b8b', 'ehr', 'ward', '3.JVcUED3_09B1pkgTlyvuEkl727RmTXwFTH992ia6B_O9cZ59YtY3YWJZlA_GE-HnPNSRJRqXhBfcu_7kkR4yUg-JbcjG1zDger_LxMKMdLT7HTtztf4iJ2R1Jqg3cvaY_ATgzoPvVLvhpPqph70GwMzL0M25ESlTx-KLBWGFeK7vRULdckUtzOTB_BDuQrhj0uZcrLPTmGxXP_sa5rBDT2VZUBJ-nhkNhSOUOAiPXkx4dyDTh-RuljcDZ4-3QFAkzJxJOY1CH4RC0kk555PxaAg', '30 3 * * *', 'Europe/Helsinki', NULL, 1800360000417, 1797816600000, 1, 0, 1);
INSERT INTO public.sync_patients VALUES ('791d0c7e-6284-4a1c-a6c2-05b4e95d4b8b', 't-fibqqh5adqnyaer6BleK4b', '3.4dWoUzADSjfODKkZo0S7-rfV3PU9NyKAROVDMPnspwTVhxE05fZZ', '3.4uX4FPZ-hgEexyxScFZnuuPHUn2duo2WbRR0DG-vi6s_fh0FIYBzd_n4yY9sd9iJFsXZMkXpUvydL9BIWkKHvcn20cjgQVuB_8qRBtUfAoHjK8E1J49ypdywRFXcLPpgNr03zUD2ImL7rdNak-qamouQPV8A5B9k22ElQdwK6Dt0eqEUMTXrLMLm_3x5jemOF6kJTQY77dhuqRApQ71K1Weyf-oiOieN7EeC-GsyXAqpCkkpnlZj6eBP9VkkCyDMjONB5yxYbBpw7VBEWbaiIY4558gywsBs7U4JkztYQbB28o-l-H7IH8kw0dbOWrWvXoQVG2NcZv7eTigkZlh5aTm2b5sDurg3sOW0', 1797768000694, NULL);
INSERT INTO public.sync_runs VALUES ('6c86f647-5932-49cc-8cda-ef45e5933f37', '791d0c7e-6284-4a1c-a6c2-05b4e95d4b8b', 'succeeded', NULL, 1, 1, 0, NULL, 1797768000620, 1797768000781, 1797768000781);
INSERT INTO public.sync_snapshots VALUES ('791d0c7e-6284-4a1c-a6c2-05b4e95d4b8b', 't-fibqqh5adqnyaer6BleK4b', '-wB0t1xtZ5eFsk-zRtgWpA-s', 1797768000694, '3z.AXpgWSv1V7Ih6dKdHXOh4HSIe-k1wdmQsOETbzRIQk0MBCMCj7rUWQKKETZ5tTbnd75cL5YjdJLblRegqRnQ6RjEFK9b-EhtP5IuM7QVGkm7A2UsJUbDmiL0T7-1gtz6LsmpWWeBn4IFl_JBicaPCdWjmbVpn6wkCkIuzg-KBFtul1JUjMJtzcVQWh_0mWPJ0OppbQS46TQ4lr6w-M7tcALRKOPdgnIOWWArZa4xsURoBWbzsaZ47QxOSZn_n6IA93PuRXmw6pl4oCRZ36eKp1JCuVsAV6zWq9lyQFGNvvjEoWGPCCGh4mfS8uyIQ2QQihIS1kQOM8cnpAlCZzmTU4Mz9KfOqJ1H-XgZe24obTb6skIYCb0PqH8oFBna2ufaqWPA8-oIRlv63dRceR8v2XYWI9fhLpbRJ3B07XBpv8q3LGWhofh_YPw56FYOFCtzquXWfbn7gNsU4CnrCV2WsTR4vNHc50g8DvfUkQ5kQgdTtg9ile6juGuPHLB5TqiEIY-v_Ak3cdeKIZyRLYYxHI0k6q437ehnyV5riTpGsLq_SQ5PfSB5Qw9USjgpwgnBi3Xlog8AqYkHOgt4I3bHBacQqmLqcPEf9i7qM3jjANyCihnBsPaINNl4Y31lUhxAeTbsVFqOM9-8nysmLsw2XNTVIOzm9XLkdGUA0bVTCEKA4231oiY01a9f316UU9QORSf90jfvzYc6aBh1UEuXl_3vHBEyYcl1NsjFtaOIkE62i6BceoNvemYhFOI2-dM3nQTEd1r2VyHYs-NbRUqFwjeaFfK5lNbz5bu6o5X-FWF4XfHihgAgLdkyzNDRwjo4rnov4XzUJn08uNy7rsecWdCYKg6ucToEGCLJ0ajfQbJIqQql0awXA0kjj_z7pY447ZZNZ1wQs7oG2cQyOv1J0uDOpW_2C9VsD3_mAnGVgHK-QURdra-6bMiE5poT8Y8W5OA9PhONT2coPMYO-r-YsH6eg-wqrrGn62twIJ2JFNxR_ynpVI-cCiTHzgRUhOMEyvq2GYMqViYUg7iuBl1OPkyJZ7Qxo5VJW3YbjMt2P3_SupH5DUmYVwSvkInBKSCKZlqRnFdn5H8sMb1qBluunDBQGM0jOIurswYau5iyOEeHGlldjLuK4C0L00AKQ-z3Wplo3BMbCGLwiyzsTxc1krN5cQT3caYz6uip1RARDmUpzQDzYEZB62bJ8dmNP04sb_Imj4KdtnsZV4-SVKPuCxbWvZrw8g5UYi2OSGZrTpw0gc9LTWm7LKQI_OhO9GdBqqZxm6pYsbKzYLS4JY8denYb6-y279l-pDcIoBHPFr7UYgr1mgNSuGTR_7Fki5-kp-21FiPSsu8YeFoJydVdPZVE0qABwf4gxCs8cXEQZCsGgrFyy_0JObPreAtx9QN1nDr_TemC_TJZQuRcAcIL5jgPx1P_TGEm5FgG0FRkMaR-5NIGkH5w-up7CwuPbe-wSo-nisj1csqD5EJzoDijfNtUZLgNt8caNaqla2QPTZFwMkIradSVgM86wZKX8hXlYN0MEO8CrDsNc0Qt3aMpIF-ViXjnUL5ax22GuAAKDN3PLVDBUJBktgnmd7BghI0T-aosUBACe_MhppR8BgXGrfZpfiUupT_MBFiVbdmeVbBbJ5K0Oi1McxuLfFsXbOKjosOf2SUIWTa7KnPPl_8SKawaJXanzVhSO0BsgJITcJnSZugVa9d2QuS02LBHQSNRbR_A8z-4ukmL2gybACniqgZWjK4n9Ak7YYrUr47OCIV1qyJ_IZtHm3vrWseK8Ln1oDFafohA2I4Rk1mFVM0P1FtncxFyKQIAaRFxIaOjV-_sbQotnjf1mk2K8C2G-GrUp_mv4SwcGPYE1m3b-on5mNXLrolmTTAy1Q42hAiBvlm1Y5dPFDNYrhy-HPAjEYmN_MEwuNMTpgtQcvLFI1jCqQM-4-Jjm1oF4A1J8oyS74EcFDqOOkFxqrdVDhAnlQ0DQCF1NQZOq3ypuwxoy8DmKZ5rLu4MtOqiE-xsQj69b62yHQ', 1);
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
