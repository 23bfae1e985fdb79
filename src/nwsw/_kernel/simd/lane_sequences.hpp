// Sequence layout and substitution scores for the kernels that align one pair per SIMD lane.
//
// Each pair has a `down` sequence along the rows of its DP matrix and an `across` sequence along
// the columns. Sequences are interleaved, so that one vector holds the letter codes of all lanes at
// one position. Shorter sequences are padded with a code that scores below zero.
#pragma once

#include "vector_ops.hpp"

namespace nwsw {
namespace {

// Interleaves sequences, so that out[position] holds one code from each. It fills whole blocks of
// positions, with `pad` past the end of each sequence.
template <class T>
void interleave(const Costs& costs, const SequenceView* sequences, int count, int64_t length,
                uint8_t pad, Vector<T>* out) {
    constexpr int block = column_block;
    constexpr uint8_t past_end = 0xff;  // not an ASCII character
    for (int64_t start = 0; start < length; start += block) {
        Bytes buffer[block / sizeof(T)];
        uint8_t* const letters = reinterpret_cast<uint8_t*>(buffer);
        for (Bytes& row : buffer) row = splat<uint8_t>(past_end);
        for (int lane = 0; lane < count; ++lane) {
            const int64_t remaining = sequences[lane].size - start;
            if (remaining >= block)
                __builtin_memcpy(letters + lane * block, sequences[lane].bytes + start, block);
            else
                for (int position = 0; position < remaining; ++position)
                    letters[lane * block + position] = sequences[lane].bytes[start + position];
        }
        for (Bytes& row : buffer)
            row = row == past_end ? splat<uint8_t>(pad) : look_up<128>(costs.code, row);
        T* const cells = reinterpret_cast<T*>(out + start);
        for (int lane = 0; lane < lanes<T>; ++lane)
#pragma GCC unroll 8
            for (int position = 0; position < block; ++position)
                cells[position * lanes<T> + lane] = letters[lane * block + position];
    }
}

// With `SharesDown`, all pairs have the same down sequence, and scores are looked up in a profile
// made for each column. Otherwise there is one match and one mismatch score, and codes are
// compared.
template <class T, bool SharesDown>
class LaneSequences {
    using V = Vector<T>;

  public:
    // `bonus` is added to every score.
    LaneSequences(const Costs& costs, const LaneGroup& group, Score bonus)
        : costs_(costs),
          down_sequence_(group.down[0].bytes),
          code_(costs.code),
          down_code_mask_(group.down_code_mask),
          across_(static_cast<V*>(group.scratch)),
          down_(across_ + round_up_to_block(group.columns)),
          scratch_end_(down_ + round_up_to_block(group.rows)),
          bonus_(splat<T>(bonus)),
          match_(splat<T>(group.match + bonus)),
          mismatch_(splat<T>(group.mismatch + bonus)) {}

    // Call this once per lane group; the result stays in the group's scratch memory.
    void interleave_sequences(const LaneGroup& group) const {
        interleave<T>(costs_, group.across, group.size, group.columns,
                      SharesDown ? padding : compared_padding, across_);
        if (!SharesDown)
            interleave<T>(costs_, group.down, group.size, group.rows, down_padding, down_);
    }

    // The scratch memory that is left for the kernel.
    void* unused_scratch() const { return scratch_end_; }

    NWSW_INLINE void start_column(int64_t j, V* profile) {
        column_ = across_[j - 1];
        profile_ = profile;
        // In wider lanes, the top byte does the look-up and the shift extends its sign.
        constexpr int shift = 8 * (sizeof(T) - 1);
        for (uint32_t codes = SharesDown ? down_code_mask_ : 0; codes; codes &= codes - 1) {
            const int down_code = __builtin_ctz(codes);
            profile[down_code] =
                ((V)look_up<shuffle_size>(costs_.shuffle_tables + down_code * shuffle_size,
                                          (Bytes)(column_ << shift)) >>
                 shift) +
                bonus_;
        }
    }

    // The substitution scores of row i in the current column.
    NWSW_INLINE V score(int64_t i) const {
        if (SharesDown) return profile_[code_[down_sequence_[i - 1]]];
        return down_[i - 1] == column_ ? match_ : mismatch_;
    }

    // Returns `inside` in the lanes whose down sequence has a row i, and `outside` in the others.
    NWSW_INLINE V if_in_row(int64_t i, V inside, V outside) const {
        if (SharesDown) return inside;
        return down_[i - 1] == down_padding ? outside : inside;
    }

  private:
    static constexpr T down_padding = compared_padding + 1;  // so that it matches nothing

    const Costs& costs_;
    const uint8_t *const down_sequence_, *const code_;
    const uint32_t down_code_mask_;
    V *const across_, *const down_, *const scratch_end_;
    const V bonus_, match_, mismatch_;
    V column_ = {};
    const V* profile_ = nullptr;
};

// Returns a cell's traceback bits, for an opening penalty that is not negative. `opened` is `best`
// less that penalty, and `tie_break` is 1 if the query is the across sequence.
template <class T, class V = Vector<T>>
NWSW_INLINE V trace_bits(V paired, V best, V down, V across, V tie_break, V opened) {
    V bits = set_bit_if_ge<T>(V{}, pair_wins, paired, best);
    bits = set_bit_if_ge<T>(bits, down_wins, down, across + tie_break);
    bits = set_bit_if_ge<T>(bits, down_opens, opened, down);
    return set_bit_if_ge<T>(bits, across_opens, opened, across);
}

}  // namespace
}  // namespace nwsw
