"""The API's messages, made from the descriptor set that the build put beside this file.

Packed doubles and flags are declared as bytes here. That is what they are on the wire, and it lets
NumPy read and write them whole.
"""

from functools import cache
from importlib.resources import files
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

SERVICE = "baht.v1.BahtService"
# No message on the wire needs these, and an older protobuf may refuse a newer descriptor.proto.
ANNOTATION_FILES = "baht/v1/annotations.proto", "google/protobuf/descriptor.proto"

# A message's fields by name, as protobuf's constructors take them.
Fields = dict[str, Any]


@cache
def _pool() -> Any:
    content = files("baht").joinpath("service.binpb").read_bytes()
    # A pool of its own cannot clash with stubs that the program has generated.
    pool = descriptor_pool.DescriptorPool()
    for file in descriptor_pb2.FileDescriptorSet.FromString(content).file:
        if file.name in ANNOTATION_FILES:
            continue
        file.dependency[:] = [name for name in file.dependency if name not in ANNOTATION_FILES]
        for message in file.message_type:
            for field in message.field:
                packed = field.type in (field.TYPE_DOUBLE, field.TYPE_BOOL)
                if packed and field.label == field.LABEL_REPEATED:
                    field.type = field.TYPE_BYTES
        pool.AddSerializedFile(file.SerializeToString())
    return pool


@cache
def message_type(name: str) -> Any:
    return message_factory.GetMessageClass(_pool().FindMessageTypeByName(f"baht.v1.{name}"))


@cache
def choices(enum: str) -> dict[str, int]:
    """An enum's values by their lower-case names, without the unspecified one."""
    unspecified, *values = _pool().FindEnumTypeByName(f"baht.v1.{enum}").values
    prefix = unspecified.name.removesuffix("UNSPECIFIED")
    return {v.name.removeprefix(prefix).lower().replace("_", "-"): v.number for v in values}
