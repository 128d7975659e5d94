// The path that version 1.0.0 had for base/units.h.
#pragma once

#include "baht/core/base/units.h"
#include "baht/core/model/experiment.h"
