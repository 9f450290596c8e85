# Every key of Nameplate's configuration; docs/configuration.md has the details.
# Take the # from the start of a line to use it. The values are the defaults, unless a remark says "an example".
# Relative paths start at this file's folder. "nameplate check --config FILE" checks the file.

# The server's own files: database, certificates and imported packages.
#data: ./data

# EDS files and FDI Device Packages, or folders of them, which are watched for changes. An example.
#packages: [./packages]

#opcua:
#  bind: 0.0.0.0                  # loopback with --insecure, unless it is set
#  port: 4840
#  hostnames: [gateway.example]   # an example: the names that clients dial, else the machine's own

# The web console, /metrics and /health.
#web:
#  bind: 127.0.0.1
#  port: 8080

# Nameplate contacts only the devices under scan, devices and deviceLists. All three are examples.
#scan:
#  targets: [192.0.2.0/28, 192.0.2.100-120]
#  every: 5m                      # without it, one scan at start-up

#devices:
#  - name: PT100                  # starts each NodeId: 1 to 64 of A-Z a-z 0-9 _ . -
#    address: 192.0.2.30:44818    # the port is optional
#    area: Line 1/Filler          # an example: where it is in the plant
#    remark: Spare in cabinet 3   # an example
#    route: "1,3"                 # port,link pairs to a device behind that address: slot 3 of the backplane
#    slots: 0-16                  # an example: serves the modules in these slots of a rack; or none
#    description: pressure.eds    # pins a file, found beside this one or among the packages
#    connection: Connection2      # which of the EDS's alternative connections the controller uses
#    timeout: 2s
#    requestsPerSecond: 0         # 0 sets no limit
#    messaging: auto              # or connected, or unconnected
#    writeOutputs: false          # true allows writes to what a controller normally owns
#    trustVendorReads: false      # true allows READ commands with a vendor's own service
#    selfDescribe: true           # false never asks the device to list its own parameters
#    exclude: [Param163]          # never written by a download or restore
#    record: [Param1]             # an example: parameters whose history is kept
#    publish: [Param1/Scaled]     # an example: parameters that go to the MQTT broker
#    sampling: 1s                 # how often both are read
#    cyclic:                      # takes inputs by an I/O connection; off unless given, and "cyclic: true" is enough
#      rpi: 100ms                 # the wanted packet interval
#      connection: Connection3    # an input-only or listen-only connection; without it, Nameplate chooses
#      multicast: false           # without it, point-to-point wherever the EDS has that
#  - name: IO1
#    address: profinet://192.0.2.40
#    drive:                       # PROFIdrive parameters, which no GSDML file lists
#      - {slot: 3, number: 1120, subindex: 0, type: Float32, writable: false}
#  - name: hub
#    address: 192.0.2.21
#    ioLink: turck                # an IO-Link master's dialect: ifm, turck, murr, rockwell, comtrol, ice11 or none
#    ports: 1-4                   # where sensors are sought; 1-8 without it

# Further devices, from spreadsheets saved as CSV. The columns are the keys of PT100 above, but for slots.
#deviceLists: [./devices.csv]

# True makes the server unable to write to any device.
#readOnly: false

# Limits of the file that holds the values named under a device's "record".
#history:
#  keep: 30d
#  size: 2GB

# One of a redundant pair, of which only the primary writes. An example.
#redundancy:
#  role: standby                  # or primary
#  peer: opc.tcp://other.example:4840
#  peerUri: urn:other.example:nameplate   # without it, the application URI that the peer tells

# The broker that gets the devices' "publish" parameters. An example.
#mqtt:
#  broker: ssl://broker.example:8883   # or tcp://, without TLS
#  publisherId: line1             # this server's or pair's name in topics and messages
#  prefix: opcua                  # the start of every topic
#  user: line1
#  passwordFile: ./mqtt-password
#  trust: ./plant-ca.pem          # without it, the authorities that Java trusts

# True seeks modules behind each known rack, and sensors behind each known IO-Link master.
#children: false

# True refuses a write from whoever does not hold the device's lock.
#requireLock: false

# A lock that is not used for this long ends.
#lockTimeout: 5m

# How often each device's NE 107 state is checked.
#health:
#  every: 10s

# Looks for settings that were changed behind the server's back. An example: without it there are no checks.
#drift:
#  every: 1h

# Timed backups of every device's settings. An example: without one of these keys there are none.
#backups:
#  every: 1d
#  keep: 30                       # a device's timed snapshots, besides its reference
#  folder: ./backups              # an example: also keeps <device>.yaml there

# Who is told when something needs attention: see docs/notices.md. All of it is an example.
#notify:
#  - webhook: https://chat.example/hook
#    events: [health, drift]      # also backup, replaced and server; without it, all
#  - webhookFile: ./webhook-url   # a file that holds the URL, which is often a secret
#    trust: ./plant-ca.pem        # the plant's own authority, in place of those that Java trusts
#  - mail:
#      host: mail.example
#      port: 587                  # 25 without a user; 465 is TLS from the start
#      from: nameplate@example.org
#      to: [shift@example.org]
#      user: nameplate            # with it, mail goes encrypted or not at all
#      passwordFile: ./mail-password
#    areas: [Line 1]              # without it, the whole plant and the server

# How long the entries of the audit trail are kept, and how many at most.
#audit:
#  keep: 730d
#  entries: 1000000

# The signatures of Device Packages.
#signatures:
#  trust: ./package-signers       # an example: a folder with the certificates of trusted signers
#  require: false                 # true refuses a package that none of them has signed

# Users and trusted clients are managed by commands: see docs/security.md.
#security:
#  anonymousRead: false           # true lets a client read without a user
#  certificate: ./gateway.pem     # an example: the plant's own certificate, in place of one made at first start
#  key: ./gateway.key             # an example: its private key
#  limits:                        # of all OPC UA clients together
#    connections: 500
#    sessions: 100
#    subscriptions: 10000
#    monitoredItems: 500000
