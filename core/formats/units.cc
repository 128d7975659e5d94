#include "baht/core/formats/units.h"
