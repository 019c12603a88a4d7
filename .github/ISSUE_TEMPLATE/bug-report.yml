name: Bug report
description: A node or a device does not do what the manual says.
labels: [bug]
body:
  - type: textarea
    id: what-happened
    attributes:
      label: What happened, and what did you expect?
      description: Give the steps, and the error's code and whole text. If liquid moved when it should not have, say so first.
    validations:
      required: true
  - type: dropdown
    id: link
    attributes:
      label: How are the devices connected?
      options:
        - RS-485, on a serial port
        - RS-485, through a TCP gateway
        - CAN, with SocketCAN
        - CAN, through an adapter or a gateway
        - They are simulated
    validations:
      required: true
  - type: textarea
    id: hardware-check
    attributes:
      label: Hardware check
      description: >-
        Open the Liquid handling tab in the editor's sidebar, choose your device, and press "Run the check" under Tools.
        It only reads, so nothing moves. Paste its text here. If your devices are simulated or the check does not run,
        say that instead.
    validations:
      required: true
  - type: input
    id: devices
    attributes:
      label: Device models and adapter
      placeholder: ESM1000UL and SKtemp on a CH340 adapter
  - type: input
    id: versions
    attributes:
      label: Versions of this package, Node-RED, Node and the operating system
      description: The palette manager shows the first, and Node-RED prints the others when it starts.
    validations:
      required: true
  - type: textarea
    id: flow
    attributes:
      label: The smallest flow that shows it
      description: Export it as JSON. This report is public, so remove passwords and anything that identifies a patient.
      render: json
