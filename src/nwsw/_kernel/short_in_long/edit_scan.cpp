#include "short_in_long/edit_scan.hpp"

#include <algorithm>
#include <cstring>

namespace nwsw {
namespace {

template <class T>
std::vector<EditHit> scan(const Costs& costs, const CodeLists& alike, SequenceView text,
                          const std::vector<SequenceView>& patterns, int64_t longest, int64_t work,
                          Worker& worker) {
    constexpr int64_t bits = 8 * sizeof(T), block_length = 512;
    const int64_t words = (longest + bits - 1) / bits, letters = costs.alphabet_size;
    const int64_t per_vector = worker.build.vector_bytes / int64_t(sizeof(T)),
                  lanes = edit_vectors * per_vector;
    const int64_t miss_cells = letters * words * lanes,
                  cells = miss_cells + 2 * (words + 1) * lanes;
    T* const mismatch_masks =
        reinterpret_cast<T*>(worker.scratch.reserve(size_t(cells) * sizeof(T)));
    T* const state = mismatch_masks + miss_cells;
    std::memset(mismatch_masks, 0, size_t(cells) * sizeof(T));

    std::vector<EditHit> nearest;
    std::vector<T> places(static_cast<size_t>(letters));  // of each letter, in one word
    for (const SequenceView pattern : patterns) {
        const auto lane = int64_t(nearest.size());
        const int64_t padding = words * bits - pattern.size;
        for (int64_t word = 0; word < words; ++word) {
            T rows = 0;
            std::fill(places.begin(), places.end(), 0);
            for (int64_t bit = std::max<int64_t>(padding - word * bits, 0); bit < bits; ++bit) {
                places[costs.code[pattern.bytes[word * bits + bit - padding]]] |= T{1} << bit;
                rows |= T{1} << bit;
            }
            for (int64_t a = 0; a < letters; ++a)
                mismatch_masks[(a * words + word) * lanes + lane] = rows;
            for (size_t b = 0; b < places.size(); ++b)
                if (places[b])
                    for (const int64_t a : alike[b])
                        mismatch_masks[(a * words + word) * lanes + lane] &= T(~places[b]);
            state[2 * (word + 1) * lanes + lane / per_vector * 2 * per_vector + lane % per_vector] =
                rows;
        }
        state[lane] = T(pattern.size);
        nearest.push_back({pattern.size, 0, 0});
    }

    const auto sweep = worker.build.edit_lanes[sizeof(T) == 8];
    int64_t counted = 0;
    for (int64_t from = 0; from < text.size; from += block_length) {
        const int64_t to = std::min(from + block_length, text.size);
        sweep({{text.bytes + from, to - from}, costs.code, words, mismatch_masks, state});
        for (size_t lane = 0; lane < nearest.size(); ++lane) {
            const auto least = int64_t(state[size_t(lanes) + lane]);
            if (least <= nearest[lane].distance) nearest[lane] = {least, from, to};
        }
        if (from % (256 * block_length)) continue;
        if (worker.control.stopped()) throw Stopped{};
        const auto done = int64_t(double(work) * double(from) / double(text.size));
        worker.control.work_done += done - counted;
        counted = done;
    }
    worker.control.work_done -= counted;  // The caller counts the pairs that this settled.
    return nearest;
}

}  // namespace

int patterns_per_scan(const SimdBuild& build, int64_t longest) {
    return edit_vectors * build.vector_bytes / (longest <= 32 ? 4 : 8);
}

std::vector<EditHit> scan_edit_distances(const Costs& costs, const CodeLists& alike,
                                         SequenceView text,
                                         const std::vector<SequenceView>& patterns, int64_t work,
                                         Worker& worker) {
    int64_t longest = 1;
    for (const SequenceView pattern : patterns) longest = std::max(longest, pattern.size);
    return longest <= 32 ? scan<uint32_t>(costs, alike, text, patterns, longest, work, worker)
                         : scan<uint64_t>(costs, alike, text, patterns, longest, work, worker);
}

}  // namespace nwsw
