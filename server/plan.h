// What each request asks the engine for. An overload validates its request and computes nothing.
#pragma once

#include "baht/core/model/limits.h"
#include "baht/core/run/job.h"
#include "baht/v1/catalogue.pb.h"
#include "baht/v1/convergence.pb.h"
#include "baht/v1/convert.pb.h"
#include "baht/v1/coupling.pb.h"
#include "baht/v1/dynamics.pb.h"
#include "baht/v1/frames.pb.h"
#include "baht/v1/magnus.pb.h"
#include "baht/v1/optimize.pb.h"
#include "baht/v1/response.pb.h"
#include "baht/v1/score.pb.h"
#include "baht/v1/search.pb.h"
#include "baht/v1/sensitivity.pb.h"

namespace baht::server {

Job plan(const v1::CouplingRequest& request, const Limits& limits);
Job plan(const v1::MagnusRequest& request, const Limits& limits);
Job plan(const v1::ConvergenceRequest& request, const Limits& limits);
Job plan(const v1::DynamicsRequest& request, const Limits& limits);
Job plan(const v1::ResponseRequest& request, const Limits& limits);
Job plan(const v1::SensitivityRequest& request, const Limits& limits);
Job plan(const v1::ScoreRequest& request, const Limits& limits);
Job plan(const v1::OptimizeRequest& request, const Limits& limits);
Job plan(const v1::SearchRequest& request, const Limits& limits);
Job plan(const v1::FramesRequest& request, const Limits& limits);
Job plan(const v1::ConvertRequest& request, const Limits& limits);
Job plan(const v1::SequencesRequest& request, const Limits& limits);

}  // namespace baht::server
