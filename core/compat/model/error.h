// The path that version 1.0.0 had for base/error.h.
#pragma once

#include "baht/core/base/error.h"
