// An index of the positions of every k-mer in a long nucleotide sequence (the text).
//
// K-mers are made of the four bases, which are the first four letter codes. Any other code is
// indexed as one of the bases, and the end of the text is padded. So a look-up may return false
// positions, but never misses a true one.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

constexpr int base_count = 4;

class KmerIndex {
  public:
    KmerIndex(const Costs& costs, SequenceView text);

    // Returns the memory for a text of `size` bases: 4 bytes per position and per possible k-mer.
    static int64_t bytes_for(int64_t size) {
        return 4 * (size + (int64_t{1} << 2 * kmer_length_for(size)));
    }

    // Returns k, which is about the length at which a k-mer occurs once in the text by chance.
    int kmer_length() const { return kmer_length_; }
    // Returns the letter codes that occur in the text.
    const std::vector<uint8_t>& alphabet() const { return alphabet_; }

    // Calls visit(position) for each occurrence of `kmer`, which may be shorter or longer than k.
    // Returns the number of positions that the index lists for the first k bases, and visits none
    // if that number exceeds `max_positions`.
    template <class Visit>
    int64_t find(const uint8_t* kmer, int length, int64_t max_positions, Visit visit) const {
        uint32_t key = 0;
        for (int index = 0; index < kmer_length_; ++index)
            key = base_count * key + (index < length ? kmer[index] : 0);
        const uint32_t
            first = starts_[key],
            last = starts_[key + (length < kmer_length_ ? 1u << 2 * (kmer_length_ - length) : 1)];
        if (last - first > max_positions) return last - first;
        for (uint32_t index = first; index < last; ++index) {
            const int64_t position = positions_[index];
            if (position + length > text_.size) continue;
            int matched = kmer_length_;
            while (matched < length && code_[text_.bytes[position + matched]] == kmer[matched])
                ++matched;
            if (matched >= length) visit(position);
        }
        return last - first;
    }

  private:
    static int kmer_length_for(int64_t size);

    const uint8_t* const code_;
    const SequenceView text_;
    const int kmer_length_;
    std::vector<uint8_t> alphabet_;
    // `positions_` is sorted by k-mer, and `starts_` says where each k-mer's positions begin. The
    // k-mers with a common prefix therefore form one range too.
    std::vector<uint32_t> starts_, positions_;
};

}  // namespace nwsw
