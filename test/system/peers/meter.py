"""pymodbus as the temperature meter, at address 1 and 9600 baud. Prints each write.

Usage: meter.py PORT REGISTER=VALUE...
"""

import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer
from pymodbus.transaction import ModbusRtuFramer


class Meter(ModbusSlaveContext):
    def setValues(self, function, register, values):
        print(f"function {function} register {register} values {values}", flush=True)
        super().setValues(function, register, values)


async def serve(port, *settings):
    registers = [0] * 33
    for setting in settings:
        register, value = setting.split("=")
        registers[int(register)] = int(value) & 0xFFFF
    meter = Meter(hr=ModbusSequentialDataBlock(0, registers), zero_mode=True)
    context = ModbusServerContext(slaves={1: meter}, single=False)
    server = ModbusSerialServer(context, ModbusRtuFramer, port=port, baudrate=9600, ignore_missing_slaves=True)
    await server.start()
    print("ready", flush=True)
    await server.serve_forever()


asyncio.run(serve(*sys.argv[1:]))
