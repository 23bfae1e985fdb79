// Sequence layout and substitution scores for the kernels that align one pair per SIMD lane.
//
// Each pair has a `down` sequence along the rows of its DP matrix and an `across` sequence along
// the columns. Sequences are interleaved, so that one vector holds the letter codes of all lanes at
// one position. A letter code is a small integer that stands for a residue. A lane is one element
// of a SIMD vector, and a lane group is the sequence pairs that one call aligns, one in each lane.
//
// Shorter sequences are padded with codes that score below zero: `padding` when scores are looked
// up in a table, and `compared_padding` (across) and `down_padding` (down) when codes are compared.
// The last two differ, so that padding never matches padding.
#pragma once

#include "vector_ops.hpp"

namespace nwsw {
namespace {

// Interleaves sequences, so that out[position] holds one code from each. The output is filled in
// whole blocks of `column_block` positions, with `padding_code` past the end of each sequence.
template <class T>
void interleave(const Costs& costs, const SequenceView* sequences, int count, int64_t length,
                uint8_t padding_code, Vector<T>* out) {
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
            row = row == past_end ? splat<uint8_t>(padding_code) : look_up<128>(costs.code, row);
        T* const cells = reinterpret_cast<T*>(out + start);
        for (int lane = 0; lane < lanes<T>; ++lane)
#pragma GCC unroll 8
            for (int position = 0; position < block; ++position)
                cells[position * lanes<T> + lane] = letters[lane * block + position];
    }
}

// The number of columns filled in one pass over the rows: as many as stay in registers.
constexpr int columns_per_pass = vector_bytes == 64 ? column_block : column_block / 2;

// The substitution scores of some consecutive columns against each down code.
template <class T, int Columns>
struct Profile {
    Vector<T> scores[shuffle_size][Columns];
    Vector<T> across_codes[Columns];  // in place of `scores`, where codes are compared
};

// With `SharesDown`, all pairs have the same down sequence, and scores are looked up in a profile
// made for each column. Otherwise there is one match and one mismatch score, and codes are
// compared.
template <class T, bool SharesDown>
class LaneSequences {
    using V = Vector<T>;

  public:
    // `score_offset` is added to every substitution score. The global kernel passes the gap
    // extension penalties of the two residues, which its recurrence adds back.
    LaneSequences(const Costs& costs, const LaneGroup& group, Score score_offset)
        : costs_(costs),
          down_sequence_(group.down[0].bytes),
          code_(costs.code),
          shuffle_tables_(costs.shuffle_tables),
          down_code_mask_(group.down_code_mask),
          across_codes_(static_cast<V*>(group.scratch)),
          down_codes_(across_codes_ + round_up_to_block(group.columns)),
          scratch_end_(down_codes_ + (SharesDown ? 0 : round_up_to_block(group.rows))),
          score_offset_(splat<T>(score_offset)),
          match_(splat<T>(group.match + score_offset)),
          mismatch_(splat<T>(group.mismatch + score_offset)) {}

    // Call this once per lane group; the result stays in the group's scratch memory.
    void interleave_sequences(const LaneGroup& group) const {
        interleave<T>(costs_, group.across, group.size, group.columns,
                      SharesDown ? padding : compared_padding, across_codes_);
        if (!SharesDown)
            interleave<T>(costs_, group.down, group.size, group.rows, down_padding, down_codes_);
    }

    // The scratch memory that is left for the kernel.
    void* unused_scratch() const { return scratch_end_; }

    // The codes of the DP columns from j (1-based) on.
    const V* across_codes(int64_t j) const { return across_codes_ + (j - 1); }

    // Prepares the substitution scores of the columns that have these codes.
    template <int Columns>
    NWSW_INLINE void fill_profile(const V* column_codes, Profile<T, Columns>& profile) const {
        // In wider lanes, the top byte does the look-up and the shift extends its sign.
        constexpr int shift = 8 * (sizeof(T) - 1);
        V across_codes[Columns];
        for (int k = 0; k < Columns; ++k)
            profile.across_codes[k] = across_codes[k] = column_codes[k];
        for (uint32_t codes = SharesDown ? down_code_mask_ : 0; codes; codes &= codes - 1) {
            const int down_code = __builtin_ctz(codes);
            const int8_t* const table = shuffle_tables_ + down_code * shuffle_size;
            V scores[Columns];
            for (int k = 0; k < Columns; ++k)
                scores[k] = (V)look_up<shuffle_size>(table, (Bytes)(across_codes[k] << shift));
            for (int k = 0; k < Columns; ++k)
                profile.scores[down_code][k] = (scores[k] >> shift) + score_offset_;
        }
    }

    // Returns a function that gives the substitution scores of row i in the profile's k-th column.
    template <int Columns>
    NWSW_INLINE auto row_scores(int64_t i, const Profile<T, Columns>& profile) const {
        if constexpr (SharesDown)
            return [scores = profile.scores[code_[down_sequence_[i - 1]]]](int k) {
                return scores[k];
            };
        else
            return [this, &profile, i](int k) {
                return down_codes_[i - 1] == profile.across_codes[k] ? match_ : mismatch_;
            };
    }

    // Returns `inside` in the lanes whose down sequence has at least i residues, and `outside` in
    // the lanes where row i is padding.
    NWSW_INLINE V select_by_length(int64_t i, V inside, V outside) const {
        if (SharesDown) return inside;
        return down_codes_[i - 1] == down_padding ? outside : inside;
    }

  private:
    static constexpr T down_padding = compared_padding + 1;

    const Costs& costs_;
    const uint8_t *const down_sequence_, *const code_;
    const int8_t* const shuffle_tables_;
    const uint32_t down_code_mask_;  // bit c is set if code c is in the shared down sequence
    V *const across_codes_, *const down_codes_, *const scratch_end_;
    const V score_offset_, match_, mismatch_;
};

// Returns a cell's traceback bits, for an opening penalty that is not negative. The first four
// arguments are scores of alignments that end at the cell: in a match or mismatch, in any way, in a
// vertical gap, and in a horizontal gap. `opened` is `best` less the opening penalty. `tie_break`
// is 1 if the query is the across sequence and otherwise 0, so that a tie between the gaps always
// goes to the insertion.
template <class T, class V = Vector<T>>
NWSW_INLINE V trace_bits(V paired, V best, V vertical_gap, V horizontal_gap, V tie_break,
                         V opened) {
#if defined(NWSW_AVX2)
    // Averaging with a comparison's result shifts it into the top bit, in one instruction. AVX2 has
    // no >=, so the four bits are gathered inverted.
    const auto shifted_in = [](V bits, V is_set) {
        return (V)_mm256_avg_epu8((__m256i)bits, (__m256i)is_set);
    };
    V bits = shifted_in(V{}, best > paired);
    bits = shifted_in(bits, horizontal_gap + tie_break > vertical_gap);
    bits = shifted_in(bits, vertical_gap > opened);
    bits = shifted_in(bits, horizontal_gap > opened);
    return bits ^ T(pair_wins | down_wins | down_opens | across_opens);
#else
    V bits = set_bit_if_ge<T>(V{}, pair_wins, paired, best);
    bits = set_bit_if_ge<T>(bits, down_wins, vertical_gap, horizontal_gap + tie_break);
    bits = set_bit_if_ge<T>(bits, down_opens, opened, vertical_gap);
    return set_bit_if_ge<T>(bits, across_opens, opened, horizontal_gap);
#endif
}

}  // namespace
}  // namespace nwsw
