# A profile: every link gets these settings.
scheduler: PRIORITY
overhead: 42B
regulator: INTERLEAVED
classes:
  - { trafficClass: 0, name: control, idleSlope: 20% }
  - { trafficClass: 1, name: video, idleSlope: 50% }
  - { trafficClass: 2, name: office, bestEffort: 1500B }
