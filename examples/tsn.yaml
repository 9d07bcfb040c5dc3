# A production cell. The controller and the camera each send to several receivers, through two switches.
# tsn-ports.yaml says what the ports do.
name: cell
links:
  - { name: plc-s1, from: plc, to: s1, rate: 100Mbps }
  - { name: camera-s1, from: camera, to: s1, rate: 100Mbps }
  - { name: s1-s2, from: s1, to: s2, rate: 1Gbps, latency: 5us }
  - { name: s1-robot, from: s1, to: robot, rate: 100Mbps, latency: 5us }
  - { name: s2-drive, from: s2, to: drive, rate: 100Mbps, latency: 5us }
  - { name: s2-screen, from: s2, to: screen, rate: 100Mbps, latency: 5us }
flows:
  - name: setpoints
    paths:
      - [plc-s1, s1-robot]
      - [plc-s1, s1-s2, s2-drive]
    packetSize: 100B
    minPacketSize: 100B
    traffic: { tokenBucket: { rate: 800kbit/s, burst: 100B } }
    sla: { maxDelay: 500us, maxJitter: 350us, violationProbability: 0 }
  - name: video
    paths:
      - [camera-s1, s1-robot]
      - [camera-s1, s1-s2, s2-screen]
    trafficClass: 1
    packetSize: 1400B
    minPacketSize: 1000B
    traffic: { tokenBucket: { rate: 25Mbps, burst: 2800B } }
    sla: { maxDelay: 2ms, violationProbability: 0 }
