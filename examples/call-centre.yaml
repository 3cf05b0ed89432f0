# yaml-language-server: $schema=../docs/queueing-network.schema.json
# Five days of a call centre that is open from 8:00 to 20:00. Time 0 is the first day's opening.
# The agents' shifts lag the morning peak. Members go first, and others hang up sooner.
unit: min
until: 7200
period: 30
classes:
  member: {priority: 1}
  public: {priority: 2}
arrivals:
  agents:
    - {class: member, rate: {0: 0.4, 60: 1.0, 240: 0.6, 540: 0.3, 720: 0, repeat: 1440}}
    - {class: public, rate: {0: 1.0, 60: 2.6, 240: 1.6, 540: 0.8, 720: 0, repeat: 1440}}
stations:
  agents:
    servers: {0: 9, 120: 18, 300: 13, 540: 7, 750: 0, repeat: 1440}
    capacity: 40                      # telephone lines
    discipline: priority
    service: {lognormal: {mean: 4.5, sd: 3}}
    patience: {exponential: 4}
    next: {specialists: 0.1}
    classes:
      member: {patience: {exponential: 8}, next: {specialists: 0.2}}
  specialists:
    servers: {0: 4, 780: 0, repeat: 1440}
    discipline: priority
    service: {erlang: {stages: 2, mean: 9}}
    patience: 15
