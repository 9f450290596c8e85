# The configuration of nameplate.service. /usr/share/nameplate/examples/nameplate.yaml explains every key.
# After a change:
# $ sudo -u nameplate nameplate check --config /etc/nameplate/nameplate.yaml
# $ sudo systemctl restart nameplate

# The only folder that the service may write to.
data: /var/lib/nameplate

# Copy EDS files, GSDML files and FDI Device Packages into this folder.
packages: [./packages]

# The names by which clients dial the server, if not the machine's own. The first start puts them into its certificate.
#opcua:
#  hostnames: [gateway.example]

# Nameplate contacts only the addresses that are listed here.
#scan:
#  targets: [192.0.2.0/24]
#  every: 5m
#devices:
#  - name: PT100
#    address: 192.0.2.30
#  - name: IO1
#    address: profinet://192.0.2.40
#deviceLists: [./devices.csv]
