// The path that version 1.0.0 had for base/limits.h.
#pragma once

#include "baht/core/base/limits.h"
