unit: min
until: 60
arrivals: {triage: {exponential: 4}}
stations:
  triage: {service: {exponential: 1}, next: {scan: 0.05}}
  scan: {service: {constant: 2}}
