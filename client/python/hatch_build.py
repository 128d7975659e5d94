"""Compiles proto/ into a descriptor set, which unlike generated code suits any protobuf release."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

DESCRIPTORS = "client/python/baht/service.binpb"


class DescriptorHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # It goes beside the sources, where an editable install finds it too.
        flags = ["--proto_path=proto", "--include_imports", f"--descriptor_set_out={DESCRIPTORS}"]
        command = [sys.executable, "-m", "grpc_tools.protoc", *flags, "baht/v1/service.proto"]
        subprocess.run(command, cwd=Path(self.root), check=True)
        build_data["artifacts"].append(f"/{DESCRIPTORS}")
