# A carrier's 100 Mbit/s port towards a customer: voice first, and then business and best effort at three to one.
name: carrier
links:
  - name: edge-customer
    from: edge
    to: customer
    rate: 100Mbps
    propagation: 500us
    overhead: 42B # Ethernet with a VLAN tag
    scheduler: DRR
    classes:
      - { trafficClass: 0, name: voice, priority: true }
      - { trafficClass: 1, name: business, quantum: 4626B }
      - { trafficClass: 2, name: internet, quantum: 1542B, bestEffort: 1500B }
flows:
  - name: calls
    path: [edge-customer]
    sources: 100
    packetSize: 200B
    traffic: { periodic: { interval: 20ms, packets: 1 } }
    sla: { maxDelay: 3ms, maxJitter: 2.5ms, violationProbability: 0 }
  - name: vpn
    path: [edge-customer]
    trafficClass: 1
    minPacketSize: 200B
    traffic: { tokenBucket: { rate: 20Mbps, burst: 50kB } }
    sla: { maxDelay: 20ms, violationProbability: 1e-6 }
  - name: desktops
    path: [edge-customer]
    trafficClass: 1
    sources: 20
    traffic: { poisson: { rate: 500kbps } }
    sla: { maxDelay: 20ms, violationProbability: 1e-6 }
