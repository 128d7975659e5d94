#include "baht/core/analysis/magnus_columns.h"

#include <algorithm>

#include "baht/core/model/error.h"

namespace baht {
namespace {

constexpr std::uint64_t kMostProducts = 256;

}  // namespace

TermColumns::TermColumns(std::shared_ptr<const Setup> setup, const MagnusOptions& options)
    : setup_(std::move(setup)),
      side_(dimension(setup_->system())),
      matrices_(options.matrices),
      products_(options.products) {
  if (products_ > kMostProducts)
    refuse("products is {}, past the limit of {}; ask for matrices", products_, kMostProducts);
  if (products_ > 0) dense::ProductBasis::check(setup_->system());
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

void TermColumns::write_matrix(const dense::ComplexMatrix& direction, double size_hz,
                               double error_hz, const Rows& row) const {
  if (double* out = matrices_ ? row.numbers(kCount) : nullptr) {
    for (const dense::Complex entry : direction.reshaped<Eigen::RowMajor>()) {
      // Adding 0 turns −0 into 0.
      *out++ = entry.real() * size_hz + 0.0;
      *out++ = entry.imag() * size_hz + 0.0;
    }
  }
  if (products_ == 0) return;
  dense::ProductSum parts;
  if (size_hz != 0) {
    parts = basis_.get([&] { return dense::ProductBasis(setup_->system()); })
                .decompose(direction, error_hz / size_hz, products_, row.stop());
  }
  parts.products.resize(products_);
  std::size_t column = kCount + (matrices_ ? 1 : 0);
  for (const dense::NamedProduct& product : parts.products) {
    row.set_text(column++, product.name);
    row.set(column++, {product.strength * size_hz});
  }
  row.set(column, {parts.rest * size_hz});
}

double TermColumns::seconds_per_term() const {
  const auto side = static_cast<double>(side_);
  return (matrices_ ? 1e-8 * side * side : 0) +
         (products_ > 0 ? 5e-7 * side * side + 10 * dense::product_seconds(side) : 0);
}

double TermColumns::working_bytes() const {
  return products_ > 0 ? 100 * static_cast<double>(side_ * side_) + (side_ > 8 ? 5e6 : 0) : 0;
}

}  // namespace baht
