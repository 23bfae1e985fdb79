// Builds the k-mer index of a nucleotide sequence by a counting sort of its positions. A k-mer's
// key has two bits per base, with the first base highest.
#include "short_in_long/kmer_index.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "scheme.hpp"

namespace nwsw {

int KmerIndex::kmer_length_for(int64_t size) {
    // This is the logarithm to base 4, rounded up from a fraction of 0.7. At the limit of 13,
    // `starts_` takes 256 MiB.
    return std::clamp(int(std::log2(double(size) + 1) / 2 + 0.3), 1, 13);
}

KmerIndex::KmerIndex(const Costs& costs, SequenceView text)
    : code_(costs.code),
      text_(text),
      kmer_length_(kmer_length_for(text.size)),
      alphabet_(distinct_codes(costs, text)),
      starts_((size_t{1} << 2 * kmer_length_) + 1),
      positions_(size_t(text.size)) {
    // Going backwards leaves each k-mer's positions in increasing order.
    const auto for_each_kmer = [&](auto visit) {
        uint32_t key = 0;
        for (int64_t position = text.size; position-- > 0;) {
            key = key / base_count | uint32_t(code_[text.bytes[position]] % base_count)
                                         << 2 * (kmer_length_ - 1);
            visit(key, uint32_t(position));
        }
    };
    for_each_kmer([&](uint32_t key, uint32_t) { ++starts_[key]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for_each_kmer([&](uint32_t key, uint32_t position) { positions_[--starts_[key]] = position; });
}

}  // namespace nwsw
