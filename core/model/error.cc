#include "baht/core/model/error.h"
