"""python-can at the far end of a serial port: prints each frame it reads, and answers it with the next id.

Usage: can_mirror.py slcan|seeedstudio PORT
"""

import sys

import can

interface, port = sys.argv[1:]
options = {"slcan": {"sleep_after_open": 0}, "seeedstudio": {"frame_type": "EXT", "timeout": 5}}[interface]
bus = can.Bus(interface=interface, channel=port, bitrate=1_000_000, **options)
print("ready", flush=True)

for frame in bus:
    kind = "extended" if frame.is_extended_id and not frame.is_remote_frame else "other"
    print(f"{kind} {frame.arbitration_id:08X}#{frame.data.hex().upper()}", flush=True)
    bus.send(can.Message(arbitration_id=0x123, is_extended_id=False, data=frame.data))
    bus.send(can.Message(arbitration_id=frame.arbitration_id, is_remote_frame=True))
    bus.send(can.Message(arbitration_id=frame.arbitration_id + 1, data=frame.data))
