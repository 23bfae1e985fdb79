// The letters of a group with a pair per lane, and what they score.
#pragma once

#include "vector_ops.hpp"

namespace nwsw {
namespace {

// Lays sequences side by side, so that out[position] holds one code from each. It fills whole
// blocks of positions, with `pad` past the end of each sequence.
template <class T>
void interleave(const Costs& costs, const SequenceView* texts, int count, int64_t length,
                uint8_t pad, Vector<T>* out) {
    constexpr int block = column_block;
    for (int64_t start = 0; start < length; start += block) {
        Bytes square[block / sizeof(T)];
        uint8_t* const letters = reinterpret_cast<uint8_t*>(square);
        for (Bytes& row : square) row = splat<uint8_t>(0xff);
        for (int lane = 0; lane < count; ++lane) {
            const int64_t left = texts[lane].size - start;
            if (left >= block)
                __builtin_memcpy(letters + lane * block, texts[lane].bytes + start, block);
            else
                for (int at = 0; at < left; ++at)
                    letters[lane * block + at] = texts[lane].bytes[start + at];
        }
        for (Bytes& row : square)
            row = row == 0xff ? splat<uint8_t>(pad) : look_up<128>(costs.code, row);
        T* const cells = reinterpret_cast<T*>(out + start);
        for (int lane = 0; lane < lanes<T>; ++lane)
#pragma GCC unroll 8
            for (int at = 0; at < block; ++at)
                cells[at * lanes<T> + lane] = letters[lane * block + at];
    }
}

// The pairs either share their down sequence, and then each column has a profile to look up,
// or they score only a match and a mismatch, and then their letters are compared.
template <class T, bool Shared>
class LaneSequences {
    using V = Vector<T>;

  public:
    // `bonus` is added to every score.
    LaneSequences(const Costs& costs, const LaneGroup& group, Score bonus)
        : costs_(costs),
          down_text_(group.down[0].bytes),
          code_(costs.code),
          down_code_mask_(group.down_code_mask),
          across_(static_cast<V*>(group.scratch)),
          down_(across_ + round_up_to_block(group.columns)),
          end_(down_ + round_up_to_block(group.rows)),
          bonus_(splat<T>(bonus)),
          match_(splat<T>(group.match + bonus)),
          mismatch_(splat<T>(group.mismatch + bonus)) {}

    // Once for a group: the letters stay in its scratch memory.
    void interleave_sequences(const LaneGroup& group) const {
        interleave<T>(costs_, group.across, group.size, group.columns,
                      Shared ? padding : compared_padding, across_);
        if (!Shared) interleave<T>(costs_, group.down, group.size, group.rows, down_padding, down_);
    }

    // The scratch memory that is left for the kernel.
    void* unused_scratch() const { return end_; }

    NWSW_INLINE void start_column(int64_t j, V* profile) {
        column_ = across_[j - 1];
        profile_ = profile;
        // In wider lanes, the top byte does the look-up and the shift extends its sign.
        constexpr int shift = 8 * (sizeof(T) - 1);
        for (uint32_t rest = Shared ? down_code_mask_ : 0; rest; rest &= rest - 1) {
            const int letter = __builtin_ctz(rest);
            profile[letter] =
                ((V)look_up<shuffle_size>(costs_.shuffle_tables + letter * shuffle_size,
                                          (Bytes)(column_ << shift)) >>
                 shift) +
                bonus_;
        }
    }

    NWSW_INLINE V score(int64_t i) const {
        return Shared                    ? profile_[code_[down_text_[i - 1]]]
               : down_[i - 1] == column_ ? match_
                                         : mismatch_;
    }

    // `inside` in the lanes whose down sequence has a row i, and `outside` in the others.
    NWSW_INLINE V if_in_row(int64_t i, V inside, V outside) const {
        return Shared ? inside : down_[i - 1] == down_padding ? outside : inside;
    }

  private:
    static constexpr T down_padding = compared_padding + 1;  // so that it matches nothing

    const Costs& costs_;
    const uint8_t *const down_text_, *const code_;
    const uint32_t down_code_mask_;
    V *const across_, *const down_, *const end_;
    const V bonus_, match_, mismatch_;
    V column_ = {};
    const V* profile_ = nullptr;
};

// A cell's trace bits, where the opening is not negative. `tie` is 1 if the table is transposed.
template <class T, class V = Vector<T>>
NWSW_INLINE V trace_bits(V paired, V best, V down, V across, V tie, V opened) {
    V bits = set_bit_if_ge<T>(V{}, pair_wins, paired, best);
    bits = set_bit_if_ge<T>(bits, down_wins, down, across + tie);
    bits = set_bit_if_ge<T>(bits, down_opens, opened, down);
    return set_bit_if_ge<T>(bits, across_opens, opened, across);
}

}  // namespace
}  // namespace nwsw
