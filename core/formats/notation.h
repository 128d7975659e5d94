// Forwards to the folder of its family of formats.
#pragma once

#include "baht/core/formats/notation/notation.h"
