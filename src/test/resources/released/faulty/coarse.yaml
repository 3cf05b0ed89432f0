unit: s
until: 0.01
arrivals: {link: {constant: 0.0000024}}
stations:
  link: {servers: 1000, service: {constant: 0.0012}}
