#include "baht/core/model/ladder.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdlib>
#include <map>
#include <string>

#include "baht/core/base/error.h"
#include "baht/core/base/stop.h"

namespace baht {
namespace {
namespace ladder {

/// Factors in the order of their spins, since those of different spins commute.
using Product = std::vector<Factor>;

struct ByFactors {
  bool operator()(const Product& a, const Product& b) const {
    return std::ranges::lexicographical_compare(a, b, [](const Factor& f, const Factor& g) {
      return f.spin != g.spin ? f.spin < g.spin : f.axis < g.axis;
    });
  }
};

/// Products that are written out before equal ones are added up.
constexpr std::size_t kMostWritten = 100'000;
/// Past this, the 2ⁿ products of one spin's n ladder operators cancel to too few digits.
constexpr int kMostOnOneSpin = 8;

bool is_ladder(const Factor& factor) { return factor.axis >= Factor::kRaise; }

/// Calls `visit` with the start and the end of each spin's factors.
template <class Factors, class Visit>
void for_each_spin(Factors& product, const Visit& visit) {
  for (auto first = product.begin(); first != product.end();) {
    const auto last = std::find_if(first, product.end(),
                                   [&](const Factor& next) { return next.spin != first->spin; });
    visit(first, last);
    first = last;
  }
}

struct Tally {
  int raises = 0;
  int lowers = 0;
  /// Factors x and y, each of which raises or lowers.
  int either = 0;

  Tally(auto first, auto last) {
    for (; first != last; ++first) {
      raises += first->axis == Factor::kRaise ? 1 : 0;
      lowers += first->axis == Factor::kLower ? 1 : 0;
      either += first->axis < 2 ? 1 : 0;
    }
  }
};

/// Whether one spin's factors leave m as it was. They then make a real diagonal matrix.
bool is_diagonal(auto first, auto last) {
  const Tally tally(first, last);
  return tally.raises == tally.lowers && tally.either == 0;
}

void take_adjoint(auto first, auto last) {
  std::reverse(first, last);
  for (; first != last; ++first) {
    if (is_ladder(*first)) first->axis = Factor::kRaise + Factor::kLower - first->axis;
  }
}

/// The same operator in one order, however it was written. A diagonal part is its own adjoint, so
/// one of the two stands for both.
Product in_order(Product product) {
  std::ranges::stable_sort(product, {}, &Factor::spin);
  for_each_spin(product, [](auto first, auto last) {
    if (!is_diagonal(first, last)) return;
    const Product written(first, last);
    take_adjoint(first, last);
    if (ByFactors()(written, Product(first, last))) std::ranges::copy(written, first);
  });
  return product;
}

Product adjoint(Product product) {
  for_each_spin(product, [](auto first, auto last) { take_adjoint(first, last); });
  return in_order(std::move(product));
}

std::string text_of(const Product& product) {
  std::string text;
  for (const Factor& factor : product) {
    text += fmt::format("{}{}{}", text.empty() ? "" : " ", "xyz+-"[factor.axis], factor.spin);
  }
  return text;
}

struct Given {
  double strength = 0;
  /// The first term that has the product.
  std::size_t term = 0;
};

using Sum = std::map<Product, Given, ByFactors>;

void require_adjoints(const Sum& sum, std::string_view field) {
  for (const auto& [product, given] : sum) {
    poll_stop();
    const Product partner = adjoint(product);
    const auto found = sum.find(partner);
    const double other = found == sum.end() ? 0 : found->second.strength;
    if (std::abs(given.strength - other) <= 1e-9 * std::abs(given.strength)) continue;
    if (found == sum.end()) {
      refuse(
          "{}.terms[{}].product {} is not Hermitian; add its adjoint {} as a term of the same "
          "strength",
          field, given.term, quote(text_of(product), 400), quote(text_of(partner), 400));
    }
    refuse(
        "{}.terms[{}].product {} has the strength {} in all, and its adjoint {} has {}; they must "
        "be equal for the sum to be Hermitian",
        field, given.term, quote(text_of(product), 400), given.strength,
        quote(text_of(partner), 400), other);
  }
}

/// Sums the Hermitian parts of products.
class Expansion {
 public:
  explicit Expansion(std::string_view field) : field_(field) {}

  void add(Product product, std::complex<double> strength) {
    const auto ladder = std::ranges::find_if(product, is_ladder);
    if (ladder == product.end()) return add_plain(product, strength);
    const std::complex<double> along_y(0, ladder->axis == Factor::kRaise ? 1 : -1);
    ladder->axis = 0;
    add(product, strength);
    ladder->axis = 1;
    add(std::move(product), strength * along_y);
  }

  void append_to(std::vector<Term>& terms) const {
    for (const auto& [product, strength] : sum_) {
      if (strength != 0) terms.push_back({strength, product});
    }
    if (terms.size() > kMostTerms) refuse_size();
  }

 private:
  [[noreturn]] void refuse_size() const {
    refuse(
        "{} is past the limit of {} terms with its ladder operators written out in x and y; give "
        "it as a matrix",
        field_, kMostTerms);
  }

  void write(const Product& product, double strength) {
    poll_stop();
    if (++written_ > kMostWritten) refuse_size();
    if (strength != 0) sum_[product] += strength;
  }

  /// The Hermitian part of (a + ib)·W is a·(W + W†)/2 + ib·(W − W†)/2. Swaps of neighbours turn W
  /// into W†, and each leaves a commutator, whose i makes the second part real.
  void add_plain(Product& product, std::complex<double> strength) {
    write(product, strength.real() / 2);
    for_each_spin(product, [&](auto first, auto last) {
      for (; last != first; --last) {
        for (auto left = first; left + 1 != last; ++left) {
          add_commutator(product, left - product.begin(), strength.imag());
          std::iter_swap(left, left + 1);
        }
      }
    });
    write(product, strength.real() / 2);
  }

  /// Adds i·strength/2 times the product with the commutator of two factors in their place.
  void add_commutator(const Product& product, std::ptrdiff_t at, double strength) {
    const int left = product.begin()[at].axis;
    const int right = product.begin()[at + 1].axis;
    if (left == right || strength == 0) return;
    Product shorter = product;
    shorter.erase(shorter.begin() + at)->axis = 3 - left - right;
    write(shorter, right == (left + 1) % 3 ? -strength / 2 : strength / 2);
  }

  std::string_view field_;
  std::map<Product, double, ByFactors> sum_;
  std::size_t written_ = 0;
};

}  // namespace ladder
}  // namespace

void expand_ladders(std::vector<Term>& terms, const std::vector<Spin>& spins,
                    std::string_view field) {
  ladder::Sum sum;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    poll_stop();
    const auto* factors = std::get_if<std::vector<Factor>>(&terms[i].form);
    if (factors == nullptr || std::ranges::none_of(*factors, ladder::is_ladder)) continue;
    sum.try_emplace(ladder::in_order(*factors), ladder::Given{0, i}).first->second.strength +=
        terms[i].strength;
    terms[i] = {0, std::vector<Factor>(1)};
  }
  if (sum.empty()) return;
  ladder::require_adjoints(sum, field);
  ladder::Expansion expansion(field);
  for (const auto& entry : sum) {
    bool vanishes = false;
    ladder::for_each_spin(entry.first, [&](auto first, auto last) {
      const ladder::Tally tally(first, last);
      if (tally.raises + tally.lowers > ladder::kMostOnOneSpin) {
        refuse(
            "{}.terms[{}].product has {} ladder operators of spin {}, but the limit is {}; give it "
            "as a matrix",
            field, entry.second.term, tally.raises + tally.lowers, first->spin,
            ladder::kMostOnOneSpin);
      }
      // Written out, such a product would leave rounding where it is exactly 0.
      vanishes |=
          std::abs(tally.raises - tally.lowers) - tally.either > 2 * spins[first->spin].spin;
    });
    if (!vanishes) expansion.add(entry.first, entry.second.strength);
  }
  expansion.append_to(terms);
}

}  // namespace baht
