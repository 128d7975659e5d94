#include "baht/core/backends/spin_half/magnus/permutation.h"

#include <algorithm>
#include <array>
#include <limits>
#include <mutex>
#include <numbers>
#include <numeric>

#include "baht/core/base/error.h"

namespace baht::spin_half {
namespace {

// For each word of m axes, with the latest time in its lowest ternary digit.
using PauliWords = std::vector<long double>;

// m! times what a word adds to a term: a whole multiple of one axis, or of none.
struct WordWeight {
  int axis = -1;
  std::int64_t weight = 0;
};

std::int64_t factorial(std::size_t n) {
  return n == 0 ? 1 : static_cast<std::int64_t>(n) * factorial(n - 1);
}

std::vector<WordWeight> sum_permutations(std::size_t order) {
  std::vector<std::array<int, kMostPermutationOrder>> words(1);
  for (std::size_t place = 0; place < order; ++place) {
    const std::size_t count = words.size();
    words.resize(3 * count);
    for (std::size_t i = words.size(); i-- > 0;) {
      words[i] = words[i % count];
      words[i][place] = static_cast<int>(1 + i / count);
    }
  }
  std::vector<WordWeight> shares(words.size());
  std::vector<std::size_t> permutation(order);
  std::iota(permutation.begin(), permutation.end(), 0);
  for (bool more = true; more;
       more = std::next_permutation(permutation.begin(), permutation.end())) {
    std::size_t descents = 0;
    for (std::size_t i = 1; i < order; ++i) descents += permutation[i] < permutation[i - 1] ? 1 : 0;
    const std::int64_t weight =
        (descents % 2 == 0 ? 1 : -1) * factorial(descents) * factorial(order - 1 - descents);
    for (std::size_t i = 0; i < words.size(); ++i) {
      int unit = 0;
      int sign = 1;
      for (const std::size_t place : permutation) {
        sign *= kUnitSigns[unit][words[i][place]];
        unit ^= words[i][place];
      }
      shares[i] = {unit - 1, shares[i].weight + sign * weight};
    }
  }
  return shares;
}

const std::vector<WordWeight>& shares_of(std::size_t order) {
  static std::array<std::once_flag, kMostPermutationOrder> once;
  static std::array<std::vector<WordWeight>, kMostPermutationOrder> known;
  std::call_once(once[order - 1], [order] { known[order - 1] = sum_permutations(order); });
  return known[order - 1];
}

// sums[m] ← Σ_k field^⊗k / k! ⊗ sums[m − k], by Horner's rule.
void add_frame(std::vector<PauliWords>& sums, const Vector3<long double>& field,
               PauliWords& so_far) {
  for (std::size_t m = sums.size() - 1; m > 0; --m) {
    so_far[0] = 1;
    for (std::size_t level = 1; level <= m; ++level) {
      const Vector3<long double> part = field / static_cast<long double>(m - level + 1);
      PauliWords& out = level == m ? sums[m] : so_far;
      for (std::size_t word = sums[level - 1].size(); word-- > 0;) {
        const long double earlier = so_far[word];
        for (int k = 0; k < 3; ++k)
          out[3 * word + k] = sums[level][3 * word + k] + part[k] * earlier;
      }
    }
  }
}

}  // namespace

std::vector<SeriesCoefficient> permutation_terms(const TogglingFrames& toggling, std::size_t order,
                                                 const std::stop_token& stop) {
  std::vector<PauliWords> sums = {{1}};
  while (sums.size() <= order) sums.emplace_back(3 * sums.back().size());
  PauliWords scratch(sums.back().size());
  RotationMatrix turn = RotationMatrix::Identity();
  for (std::uint64_t pass = 0; pass <= toggling.repeats; ++pass, turn = toggling.turn * turn) {
    for (const ToggledFrame& frame : pass < toggling.repeats ? toggling.unit : toggling.tail) {
      if (stop.stop_requested()) throw Stopped();
      if (frame.driven())
        refuse(
            "method is permutation, which needs constant frames; with pulses of finite width, use "
            "contour");
      add_frame(sums, turn * frame.field, scratch);
    }
  }
  std::vector<SeriesCoefficient> terms(order);
  // The π bound keeps a term below weight^m / π^(m−1), and each of its m factors was rounded.
  long double bound = toggling.weight();
  for (std::size_t m = 1; m <= order; ++m, bound *= toggling.weight() / std::numbers::pi) {
    const std::vector<WordWeight>& shares = shares_of(m);
    SeriesCoefficient& term = terms[m - 1];
    for (std::size_t word = 0; word < shares.size(); ++word) {
      if (shares[word].axis >= 0)
        term.value[shares[word].axis] += shares[word].weight * sums[m][word];
    }
    term.value /= static_cast<long double>(factorial(m));
    term.error = 4 * m * std::numeric_limits<double>::epsilon() * bound;
  }
  return terms;
}

}  // namespace baht::spin_half
