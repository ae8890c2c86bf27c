# yaml-language-server: $schema=./adapter.schema.json
# Settings of kanta-adapter. Paths start from this file's folder. docs/settings.md has them all.

server:
  host: 127.0.0.1
  port: 3000
  # publicUrl: https://adapter.example.org   # the base of links, behind a proxy
  # tls: { cert: server.pem, key: server.key }
  # trustedProxies: [10.0.0.7]               # so that the audit log has the caller's address

kanta:
  # These point to the sandbox: run `kanta-adapter sandbox` in this folder.
  # For the real service, Kela gives the address and DVV the certificate.
  baseUrl: https://localhost:8443/baseR4
  tls: { cert: sandbox/client.pem, key: sandbox/client.key, ca: sandbox/ca.pem }
  # proxy: { url: 'http://proxy.example:3128' }
  # Your EHR product, and the organisation that has joined Kanta.
  system: { id: 1.2.246.10.99999999.1, name: Example EHR }
  subscriber: { id: 1.2.246.10.99999999.10.0, name: Example Health }
  # The whole call, retries included.
  timeoutMs: 10000
  # Its request is assumed, so it is off. The sandbox answers it.
  # medicationList: { enabled: true }

clients:
  - id: ehr
    # The key itself is stored nowhere. For another: kanta-adapter keys new
    apiKeySha256: 'SHA-256 of the API key'
    scopes: [prescriptions, sync, audit]
    organizations:
      - { id: 1.2.246.10.99999999.10.0, name: Example Health }

storage:
  # Several replicas need PostgreSQL: postgres://user@host/database
  url: sqlite:data/adapter.db
  # Back this file up, apart from the database. Without it, the audit log cannot be read.
  keyFile: storage.key

cache:
  # 0 turns the cache off.
  ttlSeconds: 60
  maxMegabytes: 256

limits:
  # For each client.
  requestsPerSecond: 1000
