// Prepares and runs Myers' bit-parallel edit distance algorithm, with one pattern (short sequence)
// per SIMD lane, over one text (long sequence). The recurrence is in simd/edit_lanes.hpp.
//
// A pattern has one bit per residue, in one or more machine words, and is padded at its start so
// that it ends at the highest bit. The text is scanned in blocks, and a hit (a pattern's best
// match) records only the block in which the match ends.
#include "short_in_long/edit_scan.hpp"

#include <algorithm>
#include <cstring>

namespace nwsw {
namespace {

template <class MachineWord>
std::vector<EditHit> scan(const Costs& costs, const CodeLists& matching_codes, SequenceView text,
                          const std::vector<SequenceView>& patterns, int64_t max_pattern_length,
                          int64_t work, Worker& worker) {
    constexpr int64_t bits = 8 * sizeof(MachineWord), block_length = 512,
                      blocks_per_progress_report = 256;
    const int64_t words = (max_pattern_length + bits - 1) / bits, code_count = costs.alphabet_size;
    // The kernel advances `edit_vectors` SIMD vectors at each step.
    const int64_t lanes_per_vector = worker.build.vector_bytes / int64_t(sizeof(MachineWord)),
                  lanes = edit_vectors * lanes_per_vector;
    const int64_t mask_words = code_count * words * lanes,
                  total_words = mask_words + 2 * (words + 1) * lanes;
    // For each letter code of the text, each word and each lane: the bits of the pattern residues
    // that do not match that code.
    MachineWord* const mismatch_masks = reinterpret_cast<MachineWord*>(
        worker.scratch.reserve(size_t(total_words) * sizeof(MachineWord)));
    // The state holds each lane's current distance, then its minimum in the current block, and then
    // for each word and vector the bits of the +1 and of the -1 vertical differences.
    MachineWord* const state = mismatch_masks + mask_words;
    std::memset(mismatch_masks, 0, size_t(total_words) * sizeof(MachineWord));

    std::vector<EditHit> best_hits;
    // For each letter code, its positions within the current word of the pattern.
    std::vector<MachineWord> position_masks(static_cast<size_t>(code_count));
    for (const SequenceView pattern : patterns) {
        const auto lane = int64_t(best_hits.size());
        const int64_t padding = words * bits - pattern.size;
        for (int64_t word = 0; word < words; ++word) {
            MachineWord pattern_bits = 0;
            std::fill(position_masks.begin(), position_masks.end(), 0);
            for (int64_t bit = std::max<int64_t>(padding - word * bits, 0); bit < bits; ++bit) {
                position_masks[costs.code[pattern.bytes[word * bits + bit - padding]]] |=
                    MachineWord{1} << bit;
                pattern_bits |= MachineWord{1} << bit;
            }
            for (int64_t text_code = 0; text_code < code_count; ++text_code)
                mismatch_masks[(text_code * words + word) * lanes + lane] = pattern_bits;
            for (size_t pattern_code = 0; pattern_code < position_masks.size(); ++pattern_code)
                if (position_masks[pattern_code])
                    for (const int64_t text_code : matching_codes[pattern_code])
                        mismatch_masks[(text_code * words + word) * lanes + lane] &=
                            MachineWord(~position_masks[pattern_code]);
            // Before any text is read, every vertical difference within the pattern is +1.
            state[2 * (word + 1) * lanes + lane / lanes_per_vector * 2 * lanes_per_vector +
                  lane % lanes_per_vector] = pattern_bits;
        }
        state[lane] = MachineWord(pattern.size);
        best_hits.push_back({pattern.size, 0, 0});
    }

    // Kernel 0 works on 32-bit words, and kernel 1 on 64-bit words.
    const auto scan_block = worker.build.edit_lanes[sizeof(MachineWord) == 8];
    int64_t reported_work = 0;
    for (int64_t from = 0; from < text.size; from += block_length) {
        const int64_t to = std::min(from + block_length, text.size);
        scan_block({{text.bytes + from, to - from}, costs.code, words, mismatch_masks, state});
        for (size_t lane = 0; lane < best_hits.size(); ++lane) {
            const auto block_minimum = int64_t(state[size_t(lanes) + lane]);
            if (block_minimum <= best_hits[lane].distance)
                best_hits[lane] = {block_minimum, from, to};
        }
        if (from % (blocks_per_progress_report * block_length)) continue;
        if (worker.control.stopped()) throw Stopped{};
        const auto done = int64_t(double(work) * double(from) / double(text.size));
        worker.control.work_done += done - reported_work;
        reported_work = done;
    }
    // The caller reports this work again when it stores the results.
    worker.control.work_done -= reported_work;
    return best_hits;
}

}  // namespace

int patterns_per_scan(const SimdBuild& build, int64_t max_pattern_length) {
    // A lane is 4 bytes wide if the pattern fits in 32 bits, and otherwise 8.
    return edit_vectors * build.vector_bytes / (max_pattern_length <= 32 ? 4 : 8);
}

std::vector<EditHit> scan_edit_distances(const Costs& costs, const CodeLists& matching_codes,
                                         SequenceView text,
                                         const std::vector<SequenceView>& patterns, int64_t work,
                                         Worker& worker) {
    int64_t max_pattern_length = 1;
    for (const SequenceView pattern : patterns)
        max_pattern_length = std::max(max_pattern_length, pattern.size);
    return max_pattern_length <= 32 ? scan<uint32_t>(costs, matching_codes, text, patterns,
                                                     max_pattern_length, work, worker)
                                    : scan<uint64_t>(costs, matching_codes, text, patterns,
                                                     max_pattern_length, work, worker);
}

}  // namespace nwsw
