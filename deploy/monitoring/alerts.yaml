# Prometheus rules. They expect the job `quorate`, and an `instance` that outlives a restart.
groups:
  - name: quorate
    rules:
      - alert: QuorateChainForked
        # It looks back, so that restarting a halted node does not resolve it.
        expr: |
          label_replace(
            max by (chain_id) (max_over_time(quorate_consensus_fork_height[10m])) > 0,
            "cause", "halt", "", ""
          ) or label_replace(
            max by (chain_id) (increase(quorate_consensus_light_attacks_total[1h])) > 0,
            "cause", "light-client-attack", "", ""
          )
        labels: { severity: critical }
        annotations:
          summary: >-
            {{ if eq $labels.cause "halt" -}}
            {{ $labels.chain_id }} has forked at height {{ printf "%.0f" $value }}, and nodes here have halted.
            {{- else -}}
            Validators of {{ $labels.chain_id }} signed a false header for a light client. That halts no node.
            {{- end }}
          runbook_url: docs/runbook.md#chain-forked

      # What a halt explains does not also fire this, QuorateNodeBehind or QuorateNotReady.
      - alert: QuorateChainHalted
        # A block carries the time of the votes before it, so an idle chain's is two intervals old.
        expr: |
          time() - max by (chain_id) (quorate_consensus_block_time_seconds)
            > 120 + 2 * max by (chain_id) (quorate_consensus_idle_interval_seconds)
            unless on (chain_id) quorate_consensus_fork_height > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No node here has a recent block of {{ $labels.chain_id }}.
          runbook_url: docs/runbook.md#chain-halted

      - alert: QuorateValidatorDown
        expr: |
          max by (chain_id, validator_address) (last_over_time(cometbft_consensus_validator_power[1d])) > 0
            unless on (chain_id, validator_address) cometbft_consensus_validator_power
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The validator {{ $labels.validator_address }} has stopped reporting.
          runbook_url: docs/runbook.md#validator-down

      - alert: QuorateValidatorMissingVotes
        expr: |
          increase(cometbft_consensus_validator_missed_blocks[5m])
            / ignoring (validator_address) (delta(cometbft_consensus_latest_block_height[5m]) > 0)
            > 0.2
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Over a fifth of recent blocks lack the vote of {{ $labels.instance }}.
          runbook_url: docs/runbook.md#validator-missing-votes

      - alert: QuorateSentryLost
        expr: |
          quorate_p2p_missing_persistent_peers > 0
            and on (namespace, instance) cometbft_consensus_validator_power
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} cannot reach {{ $value }} of its sentries."
          runbook_url: docs/runbook.md#sentries-lost

      - alert: QuorateAllSentriesLost
        expr: |
          cometbft_p2p_peers == 0
            and on (namespace, instance) quorate_p2p_missing_persistent_peers > 0
            and on (namespace, instance) cometbft_consensus_validator_power
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has no peers."
          runbook_url: docs/runbook.md#sentries-lost

      - alert: QuorateNodeBehind
        expr: |
          max by (chain_id, namespace, instance) (
            max by (chain_id) (quorate_consensus_block_time_seconds)
              - on (chain_id) group_right () quorate_consensus_block_time_seconds > 60
            or cometbft_blocksync_syncing == 1
          ) unless on (namespace, instance) quorate_consensus_fork_height > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is behind the chain."
          runbook_url: docs/runbook.md#node-behind

      - alert: QuorateEvidenceSeen
        expr: |
          sum by (chain_id) (
            increase(quorate_consensus_evidence_total[1h])
              + increase(quorate_consensus_conflicting_votes_total[1h])
          ) > 0
        labels: { severity: critical }
        annotations:
          summary: A validator of {{ $labels.chain_id }} has misbehaved.
          runbook_url: docs/runbook.md#evidence-seen

      - alert: QuorateDiskFilling
        expr: |
          quorate_disk_available_bytes / quorate_disk_size_bytes < 0.1
            or quorate_disk_available_bytes / quorate_disk_size_bytes < 0.5
            and predict_linear(quorate_disk_available_bytes[3h], 24 * 3600) < 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The disk of {{ $labels.instance }} is nearly full, or will be within a day.
          runbook_url: docs/runbook.md#disk-filling

      - alert: QuorateLightTrustExpiring
        # A light client that is down ages too, so its last report counts.
        expr: |
          time() - (last_over_time(quorate_light_trusted_time_seconds[3w]) > 0)
            > last_over_time(quorate_light_trusting_period_seconds[3w]) / 2
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has used over half of its trusting period."
          runbook_url: docs/runbook.md#trust-expiring

      - alert: QuorateLightAttackDetected
        expr: quorate_light_forks > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} was shown two signed headers for one height."
          runbook_url: docs/runbook.md#attack-detected

      - alert: QuorateNotReady
        # A pod that is pending is no target at all. Gateways after the first come and go.
        expr: |
          max by (namespace, instance) (
            (quorate_ready == 0 unless on (namespace, instance) quorate_consensus_fork_height > 0)
            or up{job="quorate"} == 0
            or last_over_time(up{job="quorate", instance!~".*rpc-gateway-[1-9][0-9]*"}[1d])
              unless on (namespace, instance) up
          )
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} is down or not ready."
          runbook_url: docs/runbook.md#not-ready
