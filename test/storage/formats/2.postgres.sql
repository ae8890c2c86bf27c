-- Format 2, as the service stored it on 2026-12-20 under the tests' storage key. Never edit it.
SET check_function_bodies = false;
CREATE FUNCTION public.audit_log_guard() RETURNS trigger
    LANGUAGE plpgsql
    AS $$ begin
      if tg_op = 'DELETE' then if not old.seq > coalesce((select max(seq) from audit_anchor), 0) then return old; end if; end if;
      raise exception 'the audit log is append-only';
    end $$;
CREATE FUNCTION public.next_observation() RETURNS bigint
    LANGUAGE sql
    AS $$update observation_head set head = head + 1 returning head$$;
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
CREATE TABLE public.observation_head (
    head bigint NOT NULL
);
CREATE TABLE public.observations (
    seq bigint DEFAULT public.next_observation() NOT NULL,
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
    available_at bigint DEFAULT 0 NOT NULL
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
INSERT INTO public.audit_log VALUES (1, 1797768000317, 'b6c67979-c766-4dcb-8118-14af7e4703cb', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3.F7qEvDfwrPEIMYo7auSJm8Qm4oXXBcVUE__0WpEB-_V-v_6wUg-jycKY4y7tRatFUw9YOmN6nEvJCro51-ITJXjh3cEbWQsxUnA3S_kgFjZE8jj--epBX_9clDEUZZB1IMm5m-rXbWcaKCxg-TqKJkCnBXBuw6XPMhg4_BLDRYqSl6IiAjzYWivqMfc6K94f1SUAzBnpBO6-BdSVRwOESZIJca9VO_zcYePxPWNUH-yiM6kH2f_HQywrr3se8EfBJpPS-tNcCCFl0tqnWwrN6p9fPDEUyfpGOC7XcmZuQaaONH1knXkjbJVXCjwSy6PsudYyr52kmffSTLAMnVJ6cw', 'b42c7dd2b39f8e2eb732c967bb654479c3a8af2455a5fad22d6d9cd457e9494b');
INSERT INTO public.audit_log VALUES (2, 1797768000374, '331e01d2-63b2-410c-a6b9-739925c4c427', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3.tpA6dfn0i-i2p92fKTwP_qemixyGgl86zqq2Yag_FCVVMIlpE4LwuFe09TEqKuNlth1kF2xP0waioMFT5iOXawf3Up9Ef1-qTCixQEHvN02Lt9pqhM9tu6l0v8E7xED-XZZS6V5hhd9Bb1CixiC1drDAD6y-I83LfepMG3penehyqdOdSqCY8LhyxTipQG27ajfH91j5le5Nz5E6AZsd8UpamIUuMa1d6bKHWyGAj0crdZjhlA3q6NBG4QB39IXjLSQxAcMqz-9YgfXGIw0JLdBjeV-G6VvRfgNSN-10PXdF3Pm4ecuQYuUzRcwz3082IM363gEqKfzpRLsG19Y', '8468e91e72d819d7e7681551c3831c911fdb662f217dff02c806bf2f4d85092a');
INSERT INTO public.audit_log VALUES (3, 1797768000600, 'dd3bea36-45f5-4a56-9e85-259257cb2968', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'Ir8vFEFRFTuqBWvNQCRScSSP', 'kanta', 'success', '3.YHh8si8xHlV0A208VZWm4hD2cAvfhymtNR-pTli5rNUlVYQT3AQfKW2ZVuZMtkNjBuTFMoi8Andp6qGhhaHNZnDc_mn_SUd6Gc7kyxZ8av_ZhLzwyCKpzfDzZmMbhaLKaGhmZl9DE3BQWXvyeVzBVZ3N3OnEaaWFwlzjRxqI1i9iafLiOCWUCiIGKyJjPex0EVRhPHgd-OLTWwd0p2XCD_oiH9PTPtsBXsKfXkSEo9HGyLaEnpiAPYacpuTJ-8AJPAvqBE0Jv1gQu6oh3OKVMfO0E--5_1vqIn_bwjjsdbLjH9ui0G66ziKmNQO4QYiXumsf03Cr6Nsc1LdljnXk7NdU3JB-Vo4Zuk-JUeDyOMMtRqUyAyejYC7vYkjYn7o-GmSW9h50cTsvdhIWapZ8NkpSt9k7M6MeyAOL77R9IUgmEDUKnllTvXmakpy9wjFDa7Gf4oTSTM8bKA6DlJTy5-rnLt0Up4YqiJT_zRh6VSC6puI3N-nbx6Ejfe4tyoyozibxbxDzaL2xpzf6uw0zzFYFel1wxnC5oG-zWWLL7h5cBROvzTNUScM8gPXOstYZO7Pp8_Cf7_WFRkxl_STX-3PWICZmWlFXryUXXXzJ3sVrJh6-Sh-8-Vtz01wMzt_oxtPs5VpWch6SJNxrsFwubB5QvzGZsQnY8cyumwBY1vrqzqp_3JN77heA6SoQz3HuBxNAKlbNbJmdlnteW8Iy6fFm-Gz5xE83U1LUzUFzvHbR-NnlghvGyeWJz4DUTQSOtpNuVR1RXYBNiPj07QUaDYpA0K2JRwmUsOCY5vxjUxxgwQ', '80fc0e083c7b7e5e2c5dcf8f7e4daf59ca0529a6d0055372dc22c5169c636b60');
INSERT INTO public.audit_log VALUES (4, 1797768000648, 'cf412e70-bd7f-46b2-b79d-fd2b1566895d', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'Ir8vFEFRFTuqBWvNQCRScSSP', 'kanta', 'success', '3.NtE4oS8OaYYARewAzrze8KSgJwV6ns8XSxlYRQk5c2w2yFclcdkQTcib3m9ji_s9eVyx73LS_bqvF0V54iNZMxlklSpODRkxRwR4Zzv8nNtGKIFx59SgDn_V9G-6ZfL0WP8pEE2ihsLX-3vRTh7y3eCMJT7Ma5W8M34uN-vEjCmBaOiuFNBITu2giliXH8y7bKx0fMRSMBszRsI82QpCRQtcBokxrqJ_CyGCUzN71QJ1jbkY3xkCwA1GU0z_e4ashWBD8H1Af4C7L2lM0zkbN_hksl0b7Kl42xCLIFE81KEmvVJV7aCc9K14GAFt0jbJRZIKFf858MeUQaeMQ3fhi9Ye_Tu4hJV5a_jpqzHeWGZk73_eIL29FnEZhB20RdAGhhaNja5n6GmkRlHKsXXOyAZHAZbwnm3QyKXP4HS_j3rJDjba3ZUX9DBGMti2XCrlTz2kmVsSBrgAtSJ5Wbl8hhpbre91IMVUXDJoEfAAyXw75b6OXApUd6Rg1d4WsXBLY68TzkQrWV8x9gSqA4EPaq2ATYZCb59ddIsF-XDa_fxcOKUPEHLQ4IAYiKizX6v8Jq5ch92FIhhLpGCZHVWNy-L78AafQsfwL0ZcXGLvPcH-PLYNnpFqkpW5XPtYAoBHoyZ67fP_Ohvr1yB_dqd6j0YGtAtQ2RtJp2KTrnkrkjvumAryBhZpRVLQ07aZBUy_6p3SJ9JuX2LZVJ2MhRUMHIyqL4ehpflfCmaugvrugPLW23NLc2SdtdN4Dl9TjAyj0fkFYswt3_rkgaX_03dH55zGfXB2Wfb3ny7bfuVA7w', 'fe0583ab02cfd4fe98c643623b28d3df9a03939b5bf02c0c33fb6ce838eb6975');
INSERT INTO public.observation_head VALUES (2);
INSERT INTO public.observations VALUES (1, 1797768000595, 'Ir8vFEFRFTuqBWvNQCRScSSP', 'IYsMW0ozPD3aS46Wypzy_hAV', '3.5GRye_WYLKGG_YaMI6Q74RLq6k0X-tUmM3TeCxYAVtNIxymqRSQ20auUKbY6acwS5JnNQHZxkFU_a4Qvq3MdWT9AVxBiY9mJzeuUrwPciBRwNd6Miu31vGnSlJ_rxDytV7bcpSRIC7ANHZRV_w5NR3qQnX9RMCnfZ-RIEezkOi7HYAdrdQQJ3FZx2aiXdu7OOx1FjxFjQtfSQvAnY5DN9iq0x_IO_QypkmO4i7q4UsqGzgRMK1O_oozfLLSBvCyPUPXg2_D4reioEDX4mO_fTMhhcoBmAHAoRU5tmNukZdBAi3iYr3lOZLHHUM-sRyJRO8EXpCjBWzD3QKNMLZlQIgvI_b6EIFRLN9I4I5xRxrt39zPlRqcNUobaYEYeN2W9iW51NuzB-GnJstvslxdyacwlsEDvvXQzVR1Aof_425IEQIn_bdeFrtpoDsOhFs76DZxgkLrrB6CyIhUKM9zsNFfRzxiX1fXfLlVmk-h9nQ');
INSERT INTO public.observations VALUES (2, 1797768000642, 'Ir8vFEFRFTuqBWvNQCRScSSP', 'IYsMW0ozPD3aS46Wypzy_hAV', '3.zzGEUHxC1aZSnXNeipCb6Ct9lZqvT1Q6bDu3Hv-Ru3RF0XI-QH5uf7HC6-LXQFSpJEVHqUCxev9BbzFq_YK_xLv1QDOAhtC0rDJgHF6SbTBp_aWrzpJKX1NXdWu6OX3nASJQOT7beKm-6fDJ--CezQmVk7mrWLqzIQGzJp_3dmVl8nlaNQTKWuzsvYD4cSDaWMEyQ1BO0yY38oXfGpNDInHBKLIJVXXB91bV-Opu7sC72q5yJtn-8yjRXHEKmkZO5SHYbwRNn5PgIPL87wYM0NPmTt7terz2D4vJUdwCJM0Cxus-inlZj_Npt-8iuUHcvL8c0e0ZR_JJ7NrJHAOlIO6FSJ26tVeVo6JZn5MY50bWMhsRAWCsYznLyz7JE2FA_l2PQZ7Umbml2GY_sz1XUuexmCTr8vLntnO72uOaoHldyU6PgZdA3BccaiNVjn0R0xvOOS09PLrFgX_6mqiQbW7dTPQee6qCqrfMX6lxWw');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'ICr4kvuNqtHllQzoabDbM9CLxLIgCqRf3V0dkbLWJ5mpkakg6CVxMAoENqlDIaYln9NxOlhg8NcuoI1C');
INSERT INTO public.storage_keys VALUES (2, 'chain', '2m4YVc5_IKN8YyKoCYICd7YBZtmuJzzH2JCOKz845MRbDVyFGriCpW6VTu71Jz-CFEQ3EVJgh6kcHObR');
INSERT INTO public.storage_keys VALUES (3, 'data', 'lanZ-Pcqo4cpHX5QaP8n14895ud79PBTmi142fA9yNorjabmDKzz6gcIIz1gHG9uOO5NYnYjHzmY-3b5');
INSERT INTO public.sync_changes VALUES ('fe9ae977-bccc-47cb-bd87-22725579c63e', 1, 'Ir8vFEFRFTuqBWvNQCRScSSP', 1797768000611, '3.zzpC_weSHsbqQ-nAMy9ZNE6Ic6QpqE2axJzeOPvh2qSshp4v4mVguaRs26q0SkzICs1idx6OfHLIJBnGxmtwzCOV39HnOkSGCM5fSfLbDu96e5PIYEUaJuBwC1AtzGUJSCUZwu1bWxDsFYf2NH1ADRGcv8YO9uHBBMoxXH40FFch-3gmIavxgGPM1Oo9gyWbymJwKnIHBACE');
INSERT INTO public.sync_checkpoints VALUES ('fe9ae977-bccc-47cb-bd87-22725579c63e', 1, 'MS_zXsoxhYJO');
INSERT INTO public.sync_lists VALUES ('fe9ae977-bccc-47cb-bd87-22725579c63e', 'ehr', 'ward', '3.1mOVWOaeJxWfTTETmplQyrbdvCqZDTHMG1GZ3elammnoWCBaIazwNyvpGNcfO-KxTb6GaWfqC21HElTxBD3wHPvl_mDiR4DsE-aVd8ZjRVaM5UYRHGSrxYcK9koZIJcZr8rLTof1i78WUWo1IBdDRW7LSXHnuokaPssd56WxzXsztKt4nIPBxzqHTtQKo28U1zomIbNlf4d5oV7N5148i_2TEv3usgg_0Ya_5bq7xSglQwVUhAUjfnYQ7DVuHWDD9OZdr9PXFRtxThwlPl92yDw', '30 3 * * *', 'Europe/Helsinki', NULL, 1800360000317, 1797816600000, 1, 0, 1);
INSERT INTO public.sync_patients VALUES ('fe9ae977-bccc-47cb-bd87-22725579c63e', 'Ir8vFEFRFTuqBWvNQCRScSSP', '3.v1zkvutMuvw827kFc_DmlN4ZlAt-qw8H7YWPyKjq_0cP-zRyCvNO', '3.aMID4mhmZNXL6gBFpP7J--7ZGfEETIMhRNVm9N2luHo2JVsT7GnvcY7z33LKi7u2HlZZcu0mEqx09acXDt1Re4FQLYs63EtMKP5KkQk5RZb1MA9VKICzm9ycbboDcFf_5H1z2B3NBHlUIrVAm0dxu-vHBZ8RguTNu3OkaJwUPLs3wDP3fqbEdtGWy1SgD9Vu5VCjDrL4V8K5gc3rdk0om0wXASOl6UlYNDAI9Ka0Tj9wEFqLrOpH6CkZV6eXbEu5jtvSxwOx25ivW9dQQUkCjaix4c5VDxn6AU67jf3Q6f_60ebxqqjamYiv5PgyX8Mk5K49aP--7M2dHw-egXj3ZuVs_y-pVt5DdwSj', 1797768000564, NULL);
INSERT INTO public.sync_runs VALUES ('dd3bea36-45f5-4a56-9e85-259257cb2968', 'fe9ae977-bccc-47cb-bd87-22725579c63e', 'succeeded', NULL, 1, 1, 0, NULL, 1797768000378, 1797768000614, 1797768000614);
INSERT INTO public.sync_snapshots VALUES ('fe9ae977-bccc-47cb-bd87-22725579c63e', 'Ir8vFEFRFTuqBWvNQCRScSSP', '1J3KCc6Lrsf6YgjWncCOTLwO', 1797768000564, '3z.Azd2lAfRKkYGIldsjfwen1W8UkxT9YRDxHhcrYhrBhLWfPnOpLQ5D1b5tKnxmtxFeS89wM1lNLv6UEGCyqjwh0hDcT8--888qzbLKDaG9XdGnIx0tUOF_iuMaMs5Y1SW6RvGrvDk0VtiNURLf8BdfNDMyLJoDYOmDsLcQGWDkiVNZBFErdVyjLnJ89kuUSfNvwLJlyNSWh1kpa1fPYhJED6AZ7z9rXECRoEjEuwiau0zfz-XDYN9TON8myuEusOfjaz9helI8upseNoFyioc8mUjdjL8DsAaZqqtG7nJZVFltIV09xpeHUB0jZkZzoXrA2q2VTmikjXe99hhS2jfSBlj5EwvPUYNwGQ5_OrGLMYXI7mIyuXxJwqaeWgzLgwL2Y9Qt2fkpAiAAkor9IQS6S00CA9eWHD9aM6jKsQbOOyH0c0fbX6f2cqqvIrrxJdBxh9nH4RfCXn9lTqYyP_-9pQgdP0YJscIH_CS3nDtaYWBvEveOazV0o8p4FOTWmbVnx4gFamathoS97qJ8ffbcu64MudptqTXKO0CNsezfZRnL7cLxeQDwRAuoAFPJQ5AnJM3N0osiWZks7wfmLS53ePABE_SUBKZ1H0ZOKpk2LpEOnh1uThRjeDqfkUER6ULpomVunkBHM_7ZxO_HQcw6yTurqF6VU9diZKQSfywhOlwqGnVPy9L2ftUhPO8JrJ4fcIJbHDWtcaGB_Bj7xxfuUuee_ze3dSe1lVSBuV3Cxz7nnmYewOg3xWng_ME71UZU9w5gdgLDdbKtOyl8OaaclWgXqtD2hrN2hwQAW7I1WrNzq_YdGaRa8CTDHkv37kSvKrgKMldCkoqENJF4U7vZB-C3eGCq2SAd2nO4NQRzzdZcuLPTnCwqPGgDxWM9Ix7WceyrtKFSf1fCX2KeT0mU3P4Rh4jO5gp-dN6MoOlcgR-Zo7d4-4V_XcZ9-r0k_BDOdTuEAMZTntmlEU-CAOEP7dnmwYNoRAKAa9wkN3GWO8G994sZJ_uA-T2zxQIxug_eR800OpDd436Q0_TP2k0ofWgJR_ECtv2FC7pkXbXZdnMGt3RuR2CU4x_fnzUy2VAgR4-2Sy54oD4KlaGrBrBNrBdEfQoFvBef94OXo33zjZpg4VrGuMH-_C0bpeaVNaD2QKfkzIULWM-RuSy1StP34jfFmESyQ4lGgdelmCKNJCfRuFqvGntB4aTFUpo3WjZGA5iK5IXEPWs7K54fl__igWcCjZ44CM2QgKVTtSkRJ1yOoCLD1IvAwVk0FaYzQLHwttQ03N0Hq5iEZYX6fE-uEQscwtJ347N2QD5h_P8bsvDzhiZ8cyut1dGrHnpq8XT6qjflLJ9NPMe2ZOyppYyOEY-PeYNE9fcyp3Hd19iIjWtA1BmROJS1ih5T_6uYLS48T7f-g5birxA2d2bGMQ95lSDH5u1g4ROg5sLa0pIxf04stdXhzRfnAQMLfNkaJX9besqSYTU-DS5EI-mRoYuMaYwevf5P7SJY4dzP4CqUBh8l-qNC4kY3Jep_mxe_5B7sryZo0iURl6mnDfn2LlQgwDpwKqynI_OHae4BwJDzHeodCi06ZWxldj2T4aVq4Fe7t3QbRpQBBtwgLjc0ZaSlvOlas2PiPbynIxcCxKjixIpUZ1x6zWAAQLj_70kJ7DfcLlM2xZNL4uyNmG7bZTyNmmjJ6xyRPFEgAzcoohClSOO3DjmMUb-DtoFfuM4ykTO2zYSCXbv3xkBg3gz5fem0AA_HGr9WJODyFyLfmxqKXCh-PCXPG0sx4RnHR04Wz5GCO_DwqTtkUqbWV0dgTcPVpLJz2dGQk6KSiDTl-Nl_bP5Tco5bjXh512ZFQQjJgt5nrK7kIj4U7GvAmW-1d_RYayK1n92Aukw4ucSUcnc7eoC9kThV3r6GcflwwuTFquALMpyo-Jehn6k1Il6Y7SnVa8S-92DpSeuGpiE7E8rnfiLndi3jALbQJhV1b123YSi65ruKdDgmN14XVQAKu_o-s7MIuVD0LzbqlMdeFz-789RhNzA', 1);
ALTER TABLE ONLY public.audit_anchor
    ADD CONSTRAINT audit_anchor_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.audit_log
    ADD CONSTRAINT audit_log_pkey PRIMARY KEY (seq);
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
CREATE INDEX audit_log_by_patient ON public.audit_log USING btree (patient_hash, seq);
CREATE INDEX audit_log_by_time ON public.audit_log USING btree (at);
CREATE INDEX observations_by_patient ON public.observations USING btree (patient_hash, seq);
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
