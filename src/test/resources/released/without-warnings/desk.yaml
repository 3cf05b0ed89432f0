until: 400
arrivals: {desk: {exponential: 1}}
stations: {desk: {service: {constant: 1.5}}}
