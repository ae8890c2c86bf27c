-- Format 2, as the service stored it on 2026-12-19 under the tests' storage key. Never edit it.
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
INSERT INTO public.audit_log VALUES (1, 1797681600255, 'ce8d26e3-d5d7-45a2-a905-6f993d3ea20c', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3.ETCatRQhvYL_oTLn_tZoqkFFFKcDBy4P5uL_K1GPnw7AuB6MKjOH9y_r0dfHXK-MP5SxoNS4s7Xh82GQr21R4PBb55lvsYdD6AyjottMjf9lzMJpeva1EqulnYm9o5CS5cn-lr7E3z9tmz5RkP_dg2BXpuaYgj0GZzhdcy7DvMDQsReQo4RYac6HmS9b9cTYXLox0ZIKpmX_OQBBa9qgbc5Md6XJV5CUNAcwnCLNfYP2dvsIdEgMF9MDIaLlTj8SJw5S5RakMfkj_vjqF6ewpAZWtU6uRAZZuhp7xFfgDVl6aDU3n0ago4NHuSjGG132u0TIYNz6Tfp2Nf1ZZczpxg', '7aa64163054aa032d765626116c806575534e7698a9d7de15b344afd2001986d');
INSERT INTO public.audit_log VALUES (2, 1797681600305, '1b413013-966b-4c45-ad38-2d79b4ae4176', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3.GvgqFBJM7jB_u7yThGBEdMzRlMYGFqzeWPS3WpdcdVHTReeqoGhztf94bBKptXxE5tEptuw2mOHxV4FEiiepV3v08Kfvy1VAAP4EsXnsXxQQlyTP7Kt3hOIlsKu8bjsgzCq1d6BJCGDy3_A_KyiUwG2h-zKebwvT0Zh_Fgqjv-tjRqYaLX94vonQ76oKIRGnkbHg8SmluOECa8j7WUCqKyRdUb8rb4NlrrKZcwmI-tzEcTp3h-AO8V_7uJBKOjpV8CjYFgcn0OUNcDxN7pJ5z118eAa8HCghCPZdS4xb4KrZ7dMDylSSG_yBHJWgt14HFz-bgpY5qlIwd8kPyL0', 'ee1f8448e8d8f6f1b1e5e9815930a97d9927d2c93a4b88d4f9d090408876a4e8');
INSERT INTO public.audit_log VALUES (3, 1797681600525, '46c9b267-8ae3-42e9-b409-5c119fce6d08', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'ohLxoCddtPlM1A4Sx2FImOYb', 'kanta', 'success', '3.2pirTjGAz8e6xQh9jKY213DkSLFbxhDbRdMcJbxAUjvgcjdPVYk5EmJIm6BCvHrtNWZIC9f0SIrkogMx5lexT4CUib3G9EEE8kPNemebnm7jvOKUi6fu5VCCKbzLqms2r42QaCELcC3BMljOtYobVB7EHdWIvEA57c4z4IAfMEZNFLrQJbzZkuW7P3pZED73Z73aqP_1gK6waZzuUZbutlAuhWmdK9PMCTz21w1CXGTyDod85SxCmjeOCBswNmEayob-u4RrTMqeflOTq8Vz7zOXoo3hMlv-DLikZrF5WqPTZGVZIPFBoS9F2b2fweIZ7AZcI1JdYW2ETbaP9_xKRxsityyBvLyPVvoOQCXKRjsZ33Jv2iuCFmZWHj1p19s8pP1F-AVy4ioSaxT34OcGohLYb0s0UUMqvO3A-umPQG7M8faX0oZ6xL1I_G75N0juDg21vt-NzFhSRtSLHjUg1NnwES75K6TgO82ZtR-2CC2G_Wt2oi54qoi6UhbQNFB4O7Q8ZLeQI_tTyH2qfm54p3T1UFP-rdMzgGV2h58ft8aTGmr5JTcKwGWv5Kd9TYDMcAUZT6y6oolA2hayljpl6-jI527o1_pUZlV79nr2DsQ--8cbzJ-vBnF2CkJdZDPSLq_TJcX9SovmO2LUYLdLHJrIicQWBx8sfRxruRzkRwG9oEpNF7s4SllxXzzGlgq64L3uM5Yv8aJmbsAW8kUvTKBfB64G1QvRQdA36wiEDZCQ3JBAaf8Z5tscCw4WsmuV19tplZbn08MmDNC8Oi0O-80fKP1eWdmhAJ54LWUWXWL93w', 'b6ce47706663c9b14f0a4115382f58c405d41b2243a7d747a82862f79a57a99c');
INSERT INTO public.audit_log VALUES (4, 1797681600567, 'ec8f5e99-021d-43ec-8167-30aebc6015e6', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'ohLxoCddtPlM1A4Sx2FImOYb', 'kanta', 'success', '3.2fIAzsJIKCMPT0DBpp93bMiuVPT-vnZvRslcS2A8LdfLBXA9yTui3tdgrSImtL4w_ul022HvyxQREKdryqIGxVtzTDAtq78QaBQgCXYVFjubcKcFvaSYkjvrwc-2G81nC6TrmPVIXS-U7V_S2ZMsMQ_1bsOrgZqKo_zFhv6lC6dLvyVo1q4HWRKjad0qRLdEAuCp7ZgfmUEZ_a8C5_qrCw-JBWh3QF204rHzKpS5b8aRmaRxZx20_oqwWcsDofhn1kTniXDj1B6QA5ImbiuuEQE0Vs9mzji_cTtPeRFbGb8g_cYTraIasZV7GJp3iWKUTkR6tnliiyo6aCj7499b62oFE2KDYvZh0Tx9b24AETB0nem6KRRj2aSkqGhwuBRN-zM3F_ito8kfnH4cc6LbKAOMybfpo2dgCBcTU1xH1K1Crqfg-TVMnLrws7AkgAI8PkJllcU27IvmkmlalCsP7i1BHvRswQm33vpDmrlnTRJZd4OlAT9SCpvjW1NeqVRRv8nAezT9mK7_In1xabRtYGIxjHleJD2z0j68UVlIbrTaEz086BJyk080YE6JdKXRgbYhXtGKKUpD0EMAJHFviD0XO5RfptFvv9Tpp1F17dNCJCuTr3dPW-v4uhcXFXAcVCEs-WF68GQqumV5aWGV5tshoQhTbPzswIDO6WntseGpDcuK31zE6f0iVKyhQyHkURujsyhJzwsjJ7ULCWVFIaCiOArSlI8cPQl_H8J2nAKhwR41rCq8vxFECG1wMAURys-437SnrP4UqZurI9I6zubA7QgAS1GRkLbRZ4Rm_A', 'ed3c8256826ade88bca788624377829f30952a09cae33084470efcaf3d333cf7');
INSERT INTO public.observation_head VALUES (2);
INSERT INTO public.observations VALUES (1, 1797681600522, 'ohLxoCddtPlM1A4Sx2FImOYb', 'Icd8S-orc7rSf4tVvcUQKMia', '3.yo1wCukuu6git4C6lxNea7E4M0TJ68DMfOONEGCmwMIZj9MhqNcWyoK7HvJvPpzZsHDSZgVD5dCE-UM_7Nno0snG8zQ8mBQCDlM-Wf9m3bUPltSwejwD6or3-s9vhBFi5kCCLDu9yiQwCKtxA-N9FHkCp2-V6GhChIrgjN6parPjoyLFucRWqPhHF-QBFQH4cZ9TVIOd6Ez2KBYHVg9o-tSNtqdQRDh1-TQ4IuMTl7yomDoyB4R1zIIYu2DD3EoEJkBQqhlKB2LQqeaSz8N-nSKg4a468lN_tzPEH5m08G51K6rMkklWjZlrrW_URApj-OCJ5l-o33QpluBDHhPWtRr0RS07IJqQ7l-UFmXzn8sUi1ieaE4z2qmeYJsThPQPVDACYWK78WzAuhEw2l7A4DHcSmIFZlOfM9dNxRcpmE37KgZ9F-UlZHUgLq_Oi9D-wPMdIfNUFMgyy9CpHCY-_p-wx4bHB1RNsTg0x7bCYtmAlqewX_3t');
INSERT INTO public.observations VALUES (2, 1797681600555, 'ohLxoCddtPlM1A4Sx2FImOYb', 'Icd8S-orc7rSf4tVvcUQKMia', '3.yiK4p7PhNnLKritWP8kqh-2HIKJjid8l2aw2w85c68ZMqPMMAhpTwqCZ30LfCHRw6b9eDRYYopeFsNOTUuGQ4EDSEmS2vtiWEP36-2761i6efm7e9tgk2Adk6fFA1iwOZ0rv9-tDdeazZpCgZw_Nmw6g63cZ09Q0RqGUfYBM2lgc4skVlkhHvnY0r_8UTUMQo3_3Wy4DQCC3FNAa7GnGLpLJIuwHnTb3cZren_CDcuMMaa91FA04QUS7iZaHJ6CcZ-VQMTbixQZV-wtk_CHxhjKl4HRaJUQqznzN9s4DTmeU1sHBerHuBtNeSaS2pO5xTUWxHNXViqNEH7a-Q9hWYXNmPU-ZZ1ZMIo7yrxwqQJSuBMiEx_g7hMZtLqMysAbjMerzqdgM2EHDP_huS9YwT9N2K0nDSxDBvoAb9sIZt2e5ufRNxxis6fD6KgApvDL6WGI4awsiHWkj1jumobxgh7MNEcoSkAEMQEip8TEAAVwGehKTuuRS');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'WkFY8OuPJTc9mpxQ3bIYJPAJr5Kil8C_KrZqa8qKqdZoJdWifdmCM3lq9laDyUq1YBtGyicqQM3VPFyv');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'VxVZ0TyxEC9dVUeu2rqKwEe62x4P9NOag802Xs7jqSKy3ogj58e6hsyX2EykdnPncLpjeYZ8mlFragxc');
INSERT INTO public.storage_keys VALUES (3, 'data', 'JPkBSpJ-24GQaEnN9cluJVTfM9K_RZZeUAIYvbcP6EejR2VpudEQBOvJAlnBlQCY80uBiU6rbZrGUk-R');
INSERT INTO public.sync_changes VALUES ('22c64e0e-aaed-47bf-bbd2-090658f6d235', 1, 'ohLxoCddtPlM1A4Sx2FImOYb', 1797681600533, '3.FMEwq5jHiRWAaXEDEr8D1-bBPLqZw6RgMFJIhD2q_gL9hrCzP-bD3iPoxRCTE26oHB_yukGSWQMnYSddi-vU23MlN1UpOOXdpuu8yFpKUaI-_S5ES8hpj_u5Rwv_ukx1QvpBuKEOL4OookYnYh-lwdTtky4tRj5ip8Syg8peHfPAY5AMboCUynhIaDogrmvp7z_X8feaiqWE');
INSERT INTO public.sync_checkpoints VALUES ('22c64e0e-aaed-47bf-bbd2-090658f6d235', 1, 'Zor1yuzq9nnB');
INSERT INTO public.sync_lists VALUES ('22c64e0e-aaed-47bf-bbd2-090658f6d235', 'ehr', 'ward', '3.oUVzP8Rd2I46ZWMkU45j3yfeyN9rWStFeiua0Yt2nI-KEyYetslM2arJH685ATVvnViVWCf9DNJIdEi5EPN_-sevv5NW_gwk022Gm2QPkHQ0Zx_o320YA7FRbrUTT7tLk-PsuRCoKS7socwG-VJW-HzWHhNuTgudStvAcibKITEFNYhcxljia8biDk2pM1aE_aGwY5V3SpLHWg75LN10OGFups_QfZdefy4FWTRPTTX2KImAAqCVvY1Y1FChBC9KcASvQhK1FmkjZd-oBjn93ZI', '30 3 * * *', 'Europe/Helsinki', NULL, 1800273600255, 1797730200000, 1, 0, 1);
INSERT INTO public.sync_patients VALUES ('22c64e0e-aaed-47bf-bbd2-090658f6d235', 'ohLxoCddtPlM1A4Sx2FImOYb', '3.sjX92gjGY5c1lOvXqPvUPHXBmE950O-vfrMofaa72hlwS-UJufhc', '3.3FuSkM_cwbjkf4j7VXJhAA7HRHD7XaM-wWjWWaeWMbTf-p6-WVmN9_eamFlbdUWlIvZ73WE7-UoEcSSa4E726k0MI-icPZg_0FRE1t2YlHhARvirgRxK-X2Qbu1JwsMp_bmveco6aO8OuEHVMoqLMPlvHLjGvIbcUT61lp8YclTEtviIXr_F2zk9PJ6qx5SHANGJ3kNi3luh2SjGmMe196aWAD-umqW-TemvwE8EMXc1nDuMgkRCZUc_ThvAx1qMgXzN94N_8KDXOoD8KOq9kBywE_d-Mp7un8KzW_z2rcI3ywq4TBNWVXazwwbl2V60ndZkE4WTqVU59JblHKiAPV3bSzZl95cF6VpIN3vuuyfJNqQ', 1797681600498, NULL);
INSERT INTO public.sync_runs VALUES ('46c9b267-8ae3-42e9-b409-5c119fce6d08', '22c64e0e-aaed-47bf-bbd2-090658f6d235', 'succeeded', NULL, 1, 1, 0, NULL, 1797681600309, 1797681600535, 1797681600535);
INSERT INTO public.sync_snapshots VALUES ('22c64e0e-aaed-47bf-bbd2-090658f6d235', 'ohLxoCddtPlM1A4Sx2FImOYb', 'K5fs42DUNFih0C2MczPriJwK', 1797681600498, '3z.NCyjjkjeZuw88OwxpByzOgsZ_Dr_PDC6Fqd1PDXONNVm7YWsfGNS6byD9Iz5OqWhhkrLaeYfbWwmiO7wrDbnFr5qzpMCuwExK8FPUMbc_Dt1qLCGf5Trw6B7lkRSHkDrJYj6lzEAxwL8cwpbWsoW355wMQzDUD0J99JHVUBIbpPKpnJag8bO9K3SngxpvDonw3HCchSYgFXKHf9Kb86sXtGH3_o3HGxeRlv-7cEDAllDGhagFAqBp9Aluz8QxQ4N3ejPe1wrB6moMvSTDzEV98bsaqwqiAgJ9VaqterOS9xVpVUmw6oqx98fQYpqI2GkxGht5UPnyNh0cQ8czB6CLhs-Z62AO89SYW3OPz7mWT3vRYyLHMjHZqns8V8s1EwrBaoijCbI9t4IrwbzM8y7AH3RrM3wab3Sq54XlpE_5khqwzwambWuBCwJM4KeUbXucjU-UfjloGk950oNKgJw0_seX_yvy-_fFGMtiK43JbLYeXEPPWOTa-ueM9RFBnG4nPDaYTFogZTI31mrj3OUkGVayw7pZ8eYMni4uAoxO6nV_MRJb7RiwipBrwcRfZ8V9pD1CYoTurjsNxL5zr9QN4mdXiEjiE0wwbmVvOk9h9VhnOOdE9uBZ39bNARNsW1RUJV4foKSO8CC-elTrxqH2OW6acAFQGVMK8jaFO9KPUqcsH3rsBhxzzVXdmatodEexkT4LNOSmyLNJaWXxqss3uQjVJCjQEl98UzSV0R4Rss5OHLxS64kbB-bMsMNw_xaoISrTd6UQTD_dQeKbDjkk5u0W7szQimkTsEgzOdlDZlr_jRRzcdMj4qDcASYEHNfm-DJBDGF_2fnHPkGEVJl7ajKIURkPQ8FbuKYv9alub2O77yJE2Yxej_6yZgjLZxR1O4tUA511LPEFhOpMPjxScRsUwBG_i3euHjpCug81sEbIqPltEqIVDFxfxw5WMMV8wQnncboJkopvqBiIJTLaYlYiu9LGI0FzXGhcjPLQtIhq7mOVBP0z0hptslgULQUctAx9M4_N6qLGs0ptAq8tSGpYjXUXZXPWgb9fpTEmkbNdSD0_JXBKw2zrStVPAtVveaqUiZOUCbIjTzsSgcc6sMZ12fEoJ5-YRksNcpYGugA9lhihRnjMRup93aP2t28bb2mObhWiClHRB46KYKB17L-WoISFYOw092KRHcGFfMJtOW3N7w3NSi_U_j4nBv45RfV9agxXPE7CpUM_UmGzeVYiyu1GEzyGnuBkXmMCdWLSqvWND5sRSF6Ta99sKPDk6cJdU8Vek2Ovd2ehXomv8S8VjUZwkwXKkdBKw4HjZGGT-zxBL5FB132obz1q_BITMOrEOk3mDsYUcZBvnvgzqFFDoX-0nM-EeJJBpASGA2X8YPDPK99NY-8qIrAMPCE9U_0Xb4fBKk9Fe83DJnxDY2w7XNUXw3nRxWAjqa4Zc3Sok6m6kq1UbAWYPyca4ZHwjU5f0UXuNZ8Kp7TZ5MIGGWG5uhmhG0i3BXHbh_cUgWgyOpddouxuSTMJbYoRil_9WM37Hlt1nT-KB7EBtEeMCRks5Dbou1w8EGkq6iPVkt0gU_8RjL_Ziz3PC2W1p4Rpz6Y5D92Tw_Tx42YimxO6qlLKLQXPkek0lK7w3H7gas1csfBVz-X9ZWLFFJI-A3o4kzTpzajsCd75cHLCm6okrbCi23NlHn-L4ah4GvnZHUpwa5XlQMW55GesN0EocMTWnfdIDGq1dc6BknrfoOHe4Bb6BUJIEottyxeK5hZaY_Q21ECnpihw_pFGmY7FaVWiEyjO2Qe5DzkH9mpQ9Tj5UQcROupue9C1lOGe01XxuINPCPO2iM7AHTkqFjGNmQTh10GRPOLwL25FhAicoeP_Yvm5RM2-mLb7RRKh8qTRrkRDHX9vQOo1K93n2TTaGlXkmsiGnAlri8wJqTt3razHPr67JkG49jzBQCRNGndiNYS1gH2tcALR1OQxjdQpb_Mka4JFuSMeFM9BwaaSnekPLkIKeawOg2lws86ehyDyoq5LtBJHziuly1zImswmdFU', 1);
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
