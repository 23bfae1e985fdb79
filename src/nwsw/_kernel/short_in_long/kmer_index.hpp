// Where each short word occurs in a long sequence of nucleotides.
//
// Only the first four codes spell words. Any other letter is filed as one of them, and the end is
// padded, so a look-up may give places in excess but never misses one.
#pragma once

#include <vector>

#include "kernels.hpp"

namespace nwsw {

constexpr int base_count = 4;

class KmerIndex {
  public:
    KmerIndex(const Costs& costs, SequenceView text);

    static int64_t bytes_for(int64_t size) {
        return 4 * (size + (int64_t{1} << 2 * kmer_length_for(size)));
    }

    // About the length of a word that occurs once by chance.
    int kmer_length() const { return kmer_length_; }
    const std::vector<uint8_t>& alphabet() const { return alphabet_; }

    // Calls visit(position) for a word of any length. Returns how many places it looked at.
    template <class Visit>
    int64_t find(const uint8_t* kmer, int length, int64_t most, Visit visit) const {
        uint32_t key = 0;
        for (int at = 0; at < kmer_length_; ++at)
            key = base_count * key + (at < length ? kmer[at] : 0);
        const uint32_t
            first = starts_[key],
            last = starts_[key + (length < kmer_length_ ? 1u << 2 * (kmer_length_ - length) : 1)];
        if (last - first > most) return last - first;
        for (uint32_t at = first; at < last; ++at) {
            const int64_t position = positions_[at];
            if (position + length > text_.size) continue;
            int same = kmer_length_;
            while (same < length && code_[text_.bytes[position + same]] == kmer[same]) ++same;
            if (same >= length) visit(position);
        }
        return last - first;
    }

  private:
    static int kmer_length_for(int64_t size);

    const uint8_t* const code_;
    const SequenceView text_;
    const int kmer_length_;
    std::vector<uint8_t> alphabet_;
    std::vector<uint32_t> starts_, positions_;  // sorted by word, so a prefix is a range too
};

}  // namespace nwsw
