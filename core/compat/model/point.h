// The path that version 1.0.0 had for compile/point.h.
#pragma once

#include "baht/core/compile/point.h"
#include "baht/core/model/program.h"
