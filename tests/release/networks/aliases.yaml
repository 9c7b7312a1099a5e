state_dimension: 2
x-gain: &gain {matrix: [[1, 1], [-1, 1]], invertible: true}
links:
  - <<: *gain
    between: [007, no]
