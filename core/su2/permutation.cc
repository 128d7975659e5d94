#include "baht/core/su2/permutation.h"

#include <algorithm>
#include <array>
#include <limits>
#include <mutex>
#include <numbers>
#include <numeric>

#include "baht/core/model/error.h"

namespace baht::su2 {
namespace {

// For each word of m axes, with the latest time in its lowest ternary digit.
using Words = std::vector<long double>;

// m! times what a word adds to a term: a whole multiple of one axis, or of none.
struct Share {
  int axis = -1;
  std::int64_t weight = 0;
};

std::int64_t factorial(std::size_t n) {
  return n == 0 ? 1 : static_cast<std::int64_t>(n) * factorial(n - 1);
}

std::vector<Share> sum_permutations(std::size_t order) {
  std::vector<std::array<int, kMostPermutationOrder>> words(1);
  for (std::size_t place = 0; place < order; ++place) {
    const std::size_t count = words.size();
    words.resize(3 * count);
    for (std::size_t i = words.size(); i-- > 0;) {
      words[i] = words[i % count];
      words[i][place] = static_cast<int>(1 + i / count);
    }
  }
  std::vector<Share> shares(words.size());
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

const std::vector<Share>& shares_of(std::size_t order) {
  static std::array<std::once_flag, kMostPermutationOrder> once;
  static std::array<std::vector<Share>, kMostPermutationOrder> known;
  std::call_once(once[order - 1], [order] { known[order - 1] = sum_permutations(order); });
  return known[order - 1];
}

// sums[m] ← Σ_k field^⊗k / k! ⊗ sums[m − k], by Horner's rule.
void add_frame(std::vector<Words>& sums, const Triple<long double>& field, Words& so_far) {
  for (std::size_t m = sums.size() - 1; m > 0; --m) {
    so_far[0] = 1;
    for (std::size_t level = 1; level <= m; ++level) {
      const Triple<long double> part = field / static_cast<long double>(m - level + 1);
      Words& out = level == m ? sums[m] : so_far;
      for (std::size_t word = sums[level - 1].size(); word-- > 0;) {
        const long double earlier = so_far[word];
        for (int k = 0; k < 3; ++k)
          out[3 * word + k] = sums[level][3 * word + k] + part[k] * earlier;
      }
    }
  }
}

}  // namespace

std::vector<Term> permutation_terms(const Path& path, std::size_t order,
                                    const std::stop_token& stop) {
  std::vector<Words> sums = {{1}};
  while (sums.size() <= order) sums.emplace_back(3 * sums.back().size());
  Words scratch(sums.back().size());
  Rotation turn = Rotation::Identity();
  for (std::uint64_t pass = 0; pass <= path.repeats; ++pass, turn = path.turn * turn) {
    for (const Leg& leg : pass < path.repeats ? path.unit : path.tail) {
      if (stop.stop_requested()) throw Stopped();
      if (leg.driven())
        refuse(
            "method is permutation, which needs constant frames; with pulses of finite width, use "
            "contour");
      add_frame(sums, turn * leg.field, scratch);
    }
  }
  std::vector<Term> terms(order);
  // The π bound keeps a term below weight^m / π^(m−1), and each of its m factors was rounded.
  long double bound = path.weight();
  for (std::size_t m = 1; m <= order; ++m, bound *= path.weight() / std::numbers::pi) {
    const std::vector<Share>& shares = shares_of(m);
    Term& term = terms[m - 1];
    for (std::size_t word = 0; word < shares.size(); ++word) {
      if (shares[word].axis >= 0)
        term.value[shares[word].axis] += shares[word].weight * sums[m][word];
    }
    term.value /= static_cast<long double>(factorial(m));
    term.error = 4 * m * std::numeric_limits<double>::epsilon() * bound;
  }
  return terms;
}

}  // namespace baht::su2
