// Forwards to the folder of its family of formats.
#pragma once

#include "baht/core/formats/system/product.h"
