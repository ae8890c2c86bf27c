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
INSERT INTO public.audit_log VALUES (1, 1797681600320, '97c45495-ec2f-4c66-a70c-9bd66c8fa8dc', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3.G8c7o-Vh4znuOZsoBqNchz3l0MPtbgMe99fuyDv1hpn3_3z4HGNZCkOC-yhsNUb6yGktLMj0lKCjDDhF1NOG5iKeo6VO1kX9uFGm_QXS0LjllaPOLAAmiqTxcH6oHoe13DbscS_7K9x001vSUZzzAfEUK8Ci93dsymOPdOaDvheVnf6CJ6oIcqRmG1Xl0RfNVxSNzstFSXnRQmnNJNXSbFC-N74a1pNQe7gq2pCyo_C2ns3pYOio-ya-0fZcQNLNwMtJg9I19O_aLxIU5Rajhueso6l6gr-B-7w1n_64k9zdRTQe7VoqD0a02NKVEhRsMLEIOEvO61sXNE-SVSA2Qw', '303b0b172e4de58bf8b24cf738579684f3a02ad90a4cd4bf0d3ccf6ec6c07029');
INSERT INTO public.audit_log VALUES (2, 1797681600369, 'c7f89b43-01aa-4ee2-a574-d34714f39637', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', NULL, 'database', 'success', '3.lipE3wco0ObtWlYYDuNCPPgF7bQlUJfwHYSjYP-1LNNVVTyGaaNbC8ps5HgwEwWTsz-REMfTUykxWD3mTTmQCYY2QRKHLxE58EZ7Rc7XUEN8YDg7Q00ktW7Ia78UMN0SxLECnJkASlzXO5a2GAmdTyR3hFrLUxf2fzOodvltyRxtHAZZHcWDHPuUvmTDIrmNzOmAfZE8PYv5eyY1_dAb2nJYG3ok1Ox7YgEbl2ZUGaqaCQTijcMSU44qvMEZga2hwCQoPFTfhfYvJlKBR5EBLPgxdispqdJAglSnvF0cg2eKraHAziCqGUpPt5P7WNl1gCiuk2Td7bXI0QGVxrc', '0ede3035f7ac431de3396581ddc49f188eb73b05fc33ffce3f8536072c872a5d');
INSERT INTO public.audit_log VALUES (3, 1797681600593, '4a63d612-efd6-453a-8f76-bb5878d72e77', NULL, 'ehr', '1.2.246.10.99999999.10.0', 'Ybg3Z82AF4HL6aPcpaaPnTIh', 'kanta', 'success', '3.RjOMVfj3a--mGDE55iRjXyV3BIFPiMLBbE3BbFmyUrMbk-MTre9dzTp1PdkoK4wsCpnLylyk5U1G9_8RlAblEzFf4BxOpjjB55X8Mp76c7eMkQTBwKkzpjmhWC7BHtPpXTuG6glfAIoIWFveF2xbfAohm8zNR2O3Au1QKud7nQTOfryi-9JLAedA_GUnACZw4eW86F2G3eQHebC41MDi8WDTLOQLuOnl46NlTdpRUugSx4My5jnIUGBpdJ3qoOV7V4ljdPTUd-iJYwxNcUoXMPPrvIyn1a1ZESeY1ksLmoI20gJxMertnOENzly7CoZuqOr06pJlB-S2RcEj-JIkXcvKA5DGileEfMFJ5gSXNB-937rMUeGSZvwwTOBRbsfzqTd_tMG7GYQ-Fjm8xewvaJnUArbuBvPVQ1L7tVSh-fRIXf3y9mL3yX5f6Dsci7UBlZ8Mf3KWrogomkCgYZlA3skq7yaQWXkflhTr9RtFj68e7K0hQVuL7nTIyst2N_Hi2zJRzkG96omaSW2ea3hFxxcBl-xI7BWOPoUkuNeLG9qRYkztIJGhxgvHdnsGS2195Tfd_fs2GjImM1zdtueodrAYO78O0m0KRf1FqBVJAnvWchUIMHipZ46PbokHwo9kPphd55XqWF08e03KsHB9uKPiGfXdFk1hPaj5sdQzHea81sMwCrE8da-q1sK2FqT5ro9r8k20d5lcHDKHZ3XvWS120PMsZ_CAv2YM9y2_8cX_OF4W1KGr_4JM9AAHIH8Bas8JVk3rir7W8wzpEu0jUt43Uaijtt2jnars8tE3waXaKQ', 'ff11a814847d4e8a1ea82e44ae5c1ecf87d1864dceb4c428a20f36b70714e0ef');
INSERT INTO public.audit_log VALUES (4, 1797681600634, '71f659b0-8eff-45fa-aa03-8d54046b1034', '127.0.0.1', 'ehr', '1.2.246.10.99999999.10.0', 'Ybg3Z82AF4HL6aPcpaaPnTIh', 'kanta', 'success', '3.-EE52wXicr-tukIveoesu0TBn5Sjv0ZjOKUKl7j8f5z8ayuA_ou5lOV3OEVmpGeKX5hwO_zZ8t_hab_VqoNEDUejayTLhwpnxAmP565dv61ImDcUyuYDFamVHS0pemoYvKVHLjhRmhVJUQH6N3ao8ftmiK_V2dzJJnSkpjOnI9TTdtzdmTwJdAOQf5ZkmHdlZM2YLGXkQ8diNesgCsyvDdSS8ojU3Z4RLVgUaZ4rELQt_5o8dyy0055lrWhQROkn3aI_ODNrZM9AKHQo58O5hByD2pJaqPwl2IULSGn0OzIxQpQjZiodrRmEy9tjkbZwfrl-0t3_3NnNeAvBdF2GU15LWHLIPjk825CGqcma2ab5Nzn2_Uv81ZcNOgc88pq4DIXmnLNyO9KQmSDnBitEXkEnf7m8AMdOWL2KN7JAfconzAlQZEXvZD6EF-YRT30HnPFGBEe6aEYhFRs0DiKltpysrfZ0b4bp1dv7C0nCmClccV3VkN8bPDEm_z2TIug4Ef0oMfs-Dh9QLaHA30tIIt7__huAg8kS3DcxtTqLnjtuzwjTIxiSOKoom2qF9s4JIP8j6XBfw4e20QDx2y6gDxZktkLhPjpdDm1riBQ7u0hr8eI2EcZ633dFZ497RkiJnkETw_47BaVXcS7bhpw1ekb-DM5mT3YSvZZw_y7t10u5bbMueoNOOJBkB4Sin7L6phOoxpZeZj3UbntFNdjxOHrhWBuTUXmtO7q_9sMJgL5wl84Hgl0KAAKTmMF4YHiiD_YiCXvMrONrnREEuJU9jeKXa7LaDlWo0_ktibrAXg', '79c316e8aecc39a02e428cb3a6a62e8721e7f91dc990f215999de8c52d0fa1bd');
INSERT INTO public.observation_head VALUES (2);
INSERT INTO public.observations VALUES (1, 1797681600589, 'Ybg3Z82AF4HL6aPcpaaPnTIh', 'h3H18gNmGaibToicBRX8_VeV', '3.vSoaNohhM2JJhoWqV0lNHxw3dFIquKtWm8QV_ElF0kJUS4G26cS0VMuU_yXRqfdFwsPEsjzvhyCw-B15D6t08RBXrMhtwfh0eZ8DeS0YBPE9wbnaAeHFvyVQEG-zvX5S60cGDo3ONz0VNmRavCvvgTNoPzpB3KrOxe1P-2GS_y8Oyl_C-24MX9So-VjUQvJSPcfbzxPgCO-OXmkYe5ibMG4KP3wyrfilBN9laHujUxyCmqCUTTxvuvJNWpNCjN-7oZU');
INSERT INTO public.observations VALUES (2, 1797681600627, 'Ybg3Z82AF4HL6aPcpaaPnTIh', 'h3H18gNmGaibToicBRX8_VeV', '3.nKKKDv8NI_zkjGKwDXKlF4DiuzVYdewEuSztbls1J0EpfBfZ73FtCM4UATchVoyaUkS4rhm_vj4BvS1dwLSka3u7EAhdcOMxSwFzfNib5mNhmnvThxWNGLDVHF4ZR4dyPde074HAPrurut9dmp_DmOhA9S9-l6gX2zlW6RU7GgeeNtD1VpN7o9kT5WRs00EGvTa0AAbiFvLqoGiUV_9YBdA3HjpmwQdSGrIX_tuevKw2BcVJ1vjZveuLr4B6SIU8vOQ');
INSERT INTO public.schema_version VALUES (1);
INSERT INTO public.schema_version VALUES (2);
INSERT INTO public.storage_keys VALUES (1, 'lookup', 'NPIfF-Z4Vm8_LPCA1SP9ytPwWeNRF6oH8GFSc2mFjQ9t4eAQhH8V9sVCYOAQCf-_f8DffNAaDyMw6DWW');
INSERT INTO public.storage_keys VALUES (2, 'chain', 'yBOMJC8qYh6IYw8VrRZ4p4dAc23hCuxChZIU_70WyDB1bCt9X8GhHHlJATwItql1XteMCdL36s1CUBiA');
INSERT INTO public.storage_keys VALUES (3, 'data', '_KPc6sDrZRv7RpsG0srrgI-EhV-VlvfJQM4U3izDHhs1YlJATgUWo_dVZlJEjm796RuF_jOZapps1sOe');
INSERT INTO public.sync_changes VALUES ('7b2d321a-289d-414b-b2ff-aa17e3143b93', 1, 'Ybg3Z82AF4HL6aPcpaaPnTIh', 1797681600602, '3.-px-icQAXv2iaQ2PPQLPzZ_p_GJghMtmH8xZg4mqbrNGr_m2YTi2-yeQQJQ9RtdW3-Y_wzwDtkmToNXLMs0hrsBSEicsQy0-itg8relotpxpZXCoqBrZgz6ak29fvPztk7fgpblg-SwhywD5TrUuTQWIzY17CoOWANhmVaD9j3J0JwBRSDBZrwTKqUGZKAT060fMnl_ccxAL');
INSERT INTO public.sync_checkpoints VALUES ('7b2d321a-289d-414b-b2ff-aa17e3143b93', 1, '6ze0rFbL144j');
INSERT INTO public.sync_lists VALUES ('7b2d321a-289d-414b-b2ff-aa17e3143b93', 'ehr', 'ward', '3.CAkLIyRq8YhS4WecAIu5pzMGHi__dsbKYxJ8z0pC6UPLCtMQlStrOogXQ_3T6RsNVwu3bC7O0Y5fXAqQEAkcVIWM0xhPP9WTmmSvh4WJOdo4ca3PT9oAphX768I1tojSJX8znEFcYnye_R8RYlYy5NB75jZNbaVx7VA02sDYbv30jrGG_rt9swK1IeLb8D-uZGl85yNXihrnSq_vQj_eit9PijTQXEIyKYEawLyD7prK9XaGlNMq9TBNqK-py7aubd1ELwN_ufRe2qUA5ncIt-Y', '30 3 * * *', 'Europe/Helsinki', NULL, 1800273600319, 1797730200000, 1, 0, 1);
INSERT INTO public.sync_patients VALUES ('7b2d321a-289d-414b-b2ff-aa17e3143b93', 'Ybg3Z82AF4HL6aPcpaaPnTIh', '3.VaDRKSsvGmFho2TldG6fQCMHW8OWZY4Hv8_ziefr9horb5MzlSH4', '3.nV4NNZdxib924gMp20LYzfvOoCZiV2ir3kOvmMou0sdTJD5SMFYXfnIvrFwtA9TMyBaJOKpcD4RnSTjfCa_yWcsnTcS2kMrJP7hTPZjzS4xWteuAIdANxb9bpclEdm9XR63otRFbGjhMEWQxbRzUxAocu5DT-or_Gm5ac3R0NkDwOs5k2aR36qIPx2cULzRTyhdlhJ9RbBynb-s88GIcHHMfZniP4XyiLqWsiHheCxEqUA1bhBGMoxG373Cmn9XMXePjntOL7zx9j8ebgdUvipKXN-qSvRlNz_x7-bA3sS7V7N8bq_Ih4mKzBhHHW_7jHWtV1_1NxU29ht03-ygPuJkhtOdipsQQ14OIGhzvOpad53o', 1797681600567, NULL);
INSERT INTO public.sync_runs VALUES ('4a63d612-efd6-453a-8f76-bb5878d72e77', '7b2d321a-289d-414b-b2ff-aa17e3143b93', 'succeeded', NULL, 1, 1, 0, NULL, 1797681600373, 1797681600606, 1797681600606);
INSERT INTO public.sync_snapshots VALUES ('7b2d321a-289d-414b-b2ff-aa17e3143b93', 'Ybg3Z82AF4HL6aPcpaaPnTIh', 'lVfi-7scsWpVdFkZJbMSBZ8G', 1797681600567, '3z.qmJE8yoQXQLSUqzCM4Sb4OcKDvyZ0PXAhddYYSdKIaNYox9iesc6inoktA5TwCPK8gx8xz8kXQDKYYaymUBHdEjAZjwePijmFe9N3Z1LX3h8t-wfWoFFcMuP4Z-5zzauUN3w4QNcyPyFXZnRrxN1qsTS-TINpvUy8JOZF-kJOVXb4PWD2Q_2DY4HRbmdRFMqS3IHCERlPpxn7c_WsLQx02VmhvWdM6cLCkAGIEXdf4Cj0twQGuKgArhQZaKlmMKWlYLmgn9ZCyQhjdTYr9FglRjR4PKGk-cG8cPFwmWi5yrx8YXkx7LTSd_aSf2zUA2SuCSaEy60oZoxFwPeSoAEvSnC20cwbtBK9fZebPr2-KYbMOCeCn2E8Q2Bc2tFAnhRBW0kJ5K1OPk2ozBJZngPRxLuH7y5he-n1vTEvd32DZOhMAMXSqT3fB5soVwEa5z_JKU3rW0KSWiI4WU0WsLBrkg2YBbHdtwp-KIB-vIwyk__txgQgX-WoA9YhYvOUbImXLbNTuTQU2tEIKessOWOnJVrln9Hr45zzg-nOHyumr2MbKaF3lLMeRO3BzedNQQGKzENAB32lnFxtNXOpzRDoXtd898Hyy8Qo-xATaI1txiGfYo7jW-MibYPrC3IkE8tPFQDko6MUQbIsFaEYGwekDtyBhEXold0-WpoiS2evBElXNRtkM2DadmC1kfuV2rWlM2uH6Zo_XWT9Qujb5JqFWv-NjdIhtsfSisvmad6W0YvSXSMkfNrZFz7mOX9sfqPSEHXf9rN4Z9M9pB_AEHLXoo__e8unBq-lDjfLXBIZjnsXefXNL6WsZ4mJf2WHvGwg6a0k2EWLlz2jNqedg1bIUBBTcD3TpDIvPQf5gChGcfvWFe8PTWHEo3U7ePXl3QI7PlyN6RvYtuadz1k9ryKjKHoFmcOFLRPgvHwx3NZP0vKoYrIhnyEgTmYhv2WICgqDrGue0X76v65GdNx1u-VZxxZZnU8S8vv9kP4PtY88pRXGjNJG4_uNANmpp9zd_rouUaB_ZI6AkanuVrNjw-08aSR_wevp9Eauts9YevYMXpsBTmN5R6epppbkL3KSQYrgAlEBYmA_1DSplBeS0K2ZPN-diCMHjTopyl0DRltiRe_dl5jsRDaaasv2HnqryfGC7hNnUJSlwyIAHrWXmMDhZW66Vx4qEwMEJ35DP7u0Fn6tNnysRIDXNJP8sq4MKxZV2AJp6vmtQtnH9iQykFMLt9lj5GTZ4rJYI_JnWw9iWrZ8BHrzbT3or81Q1C_MlcAsFcarkjlal1f5PtWziQMQUc8OaigyPRYqNqevIYANRiDp3rAM6JrNZzEcrNXwHR6mlYs6YhERS-B-r3N7CG_Qgj5p9JhvT8ftuXXqicfHD8c8AEJNHdb5oiIbVc21n9Aus0TB82oNtU1YcyneXbYIAHMLlm9QA3gult6ihgD55GU7JMNCehuTFVlyTFbHZdc2vrGuj7mOu4ilh0PG5zKwNzccRvSleY7oPkj68mI-KJEwCkUlWztmM6Lv03HHDghtvtPKd318uYo2W15S0t5XWDsdl1j7dtcncW3XrJuAQDUnphVZyF_9X4Y0_VPD2CgU33FmRxWaYVxPI4C5rNhlP3Qa7VLWKkxNt4dARjcm-hJrPy6nMSzCe0qOvdhF9OYvZacHkKYnBohCoatejzgIuiP2aVLPVrglyz3V3vegdOXOSK_zDcej-s4feuy5fZB-W2_RV7D8GvAgxsYjnrFk8HkTW4MHhYtIN4H_MDGdO6ewo6qkXIoSwz6porKT8aWKHSqQegQwBaPIasuySqKNtqh73FailHYRSajyWwiaslusfVU7AQEq4uNysuv9itjYEhbiKfSdIi_zYJLxKRmUlGc11YFgpRl8UJeE7TI-fS7lthvE2g-UdEJuce36SAPLT7rYBq7c0ppdTK3vLOD5SzvpnFtJMcyEAbgEqBDXm4e5mqcicf4sLfEXs5ziVEjqsLaBZ9nd2BcTmKRd24mMuyzh8tTgxfu-QPtM4xVPZ9Oguc3ezjtIKUpsR8', 1);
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
