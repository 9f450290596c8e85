# Device settings as raw values, for 'nameplate diff' and 'nameplate restore'.
format: 1
devices:
  FT101:
    product: "Coriolis CM200"
    vendorId: 65500
    productCode: 200
    majorRevision: 2
    serialNumber: "00C0FFEE"
    settings:
      tag: "FT-101"  # Tag
      damping: 2  # Damping [s]
      low_flow_cutoff: 20  # Low-flow cut-off [kg/h]
      flow_direction: 0  # Flow direction: With the arrow
      totalizer_mode: 0  # Totalizer mode: Net flow
      next_service_date: "2028-06-06"  # Next service
      meter_factor: 1  # Meter factor
  M1:
    product: "Drive VD40"
    vendorId: 65500
    productCode: 40
    majorRevision: 3
    serialNumber: "00401207"
    settings:
      Param10: true  # Run: Run
      Param11: 1200  # Speed reference [rpm]
      Param12: 10000  # Acceleration time
      Param13: 15000  # Deceleration time
      Param14: 1500  # Maximum speed [rpm]
      Param20: 85  # Rated current
      Param21: 400  # Rated voltage [V]
      Param22: "Feed pump"  # Motor name
