#include "baht/core/analysis/magnus_columns.h"

#include <algorithm>

#include "baht/core/base/error.h"

namespace baht {
namespace {

constexpr std::uint64_t kMostProducts = 256;

}  // namespace

TermColumns::TermColumns(std::shared_ptr<const CompiledExperiment> compiled,
                         const MagnusOptions& options)
    : compiled_(std::move(compiled)),
      side_(dimension(compiled_->system())),
      matrices_(options.matrices),
      products_(options.products) {
  if (products_ > kMostProducts)
    refuse("products is {}, past the limit of {}; ask for matrices", products_, kMostProducts);
  if (products_ > 0) ProductBasis::check(compiled_->system());
}

std::vector<ColumnInfo> TermColumns::columns() const {
  std::vector<ColumnInfo> all = {{"order", "", ColumnKind::kInteger},
                                 {"norm_hz", "Hz"},
                                 {"x_hz", "Hz"},
                                 {"y_hz", "Hz"},
                                 {"z_hz", "Hz"},
                                 {"error_hz", "Hz"}};
  if (matrices_) all.push_back({"matrix_hz", "Hz", ColumnKind::kMatrix, side_});
  for (std::size_t n = 1; n <= products_; ++n) {
    all.push_back({fmt::format("product_{}", n), "", ColumnKind::kText});
    all.push_back({fmt::format("product_{}_hz", n), "Hz"});
  }
  if (products_ > 0) all.push_back({"rest_hz", "Hz"});
  return all;
}

void TermColumns::write(std::size_t order, const MagnusTerm& term, const Rows& row) const {
  const auto [x, y, z] = term.components_hz;
  row.set(0, {static_cast<double>(order), term.norm_hz, x, y, z, term.error_hz});
  if (wanted(row).matrix) write_matrix(*term.direction, term.size_hz, term.matrix_error_hz, row);
}

void TermColumns::write_matrix(const ComplexMatrix& direction, double size_hz, double error_hz,
                               const Rows& row) const {
  if (double* out = matrices_ ? row.numbers(kCount) : nullptr) {
    for (const Complex entry : direction.reshaped<Eigen::RowMajor>()) {
      // Adding 0 turns −0 into 0.
      *out++ = entry.real() * size_hz + 0.0;
      *out++ = entry.imag() * size_hz + 0.0;
    }
  }
  if (products_ == 0) return;
  ProductSum parts;
  if (size_hz != 0) {
    parts = basis_.get([&] { return ProductBasis(compiled_->system()); })
                .decompose(direction, error_hz / size_hz, products_, row.stop());
  }
  parts.products.resize(products_);
  std::size_t column = kCount + (matrices_ ? 1 : 0);
  for (const NamedProduct& product : parts.products) {
    row.set_text(column++, product.name);
    row.set(column++, {product.strength * size_hz});
  }
  row.set(column, {parts.rest * size_hz});
}

Workload TermColumns::workload(std::size_t terms) const {
  const auto side = static_cast<double>(side_);
  const double seconds = (matrices_ ? 1e-8 * side * side : 0) +
                         (products_ > 0 ? 5e-7 * side * side + 10 * product_seconds(side) : 0);
  return {.seconds_per_point = static_cast<double>(terms) * seconds,
          .working_bytes = products_ > 0 ? 100 * side * side + (side_ > 8 ? 5e6 : 0) : 0};
}

}  // namespace baht
