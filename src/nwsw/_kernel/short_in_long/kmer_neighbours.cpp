// Finds short DNA patterns within a few edits in a long sequence (the text). Each pattern is cut
// into parts, of which one must match with at most one edit (see kmer_neighbours.hpp). A hash table
// holds the "neighbours" of each part's k-mer, which are the k-mers within one edit of it. Wherever
// the text contains a neighbour, the pattern's edit distance is computed.
//
// A "candidate" is such a place in the text. "Shortcuts" are the optional fast algorithms, which
// tests can force (`always`) or turn off (`never`).
#include "short_in_long/kmer_neighbours.hpp"

#include <algorithm>
#include <cmath>

namespace nwsw {
namespace {

constexpr int64_t max_kmer_length = 10;

int64_t part_count(int64_t max_edits) { return max_edits / 2 + 1; }

// Calls visit for `kmer` and for each k-mer that the text can show after one edit of it, possibly
// more than once. A k-mer has two bits per base, with the first base highest.
template <class Visit>
void for_each_neighbour(uint32_t kmer, int length, Visit visit) {
    visit(kmer);
    // The suffix is the bases after the edited one.
    for (int suffix_length = 0; suffix_length < length; ++suffix_length) {
        const int shift = 2 * suffix_length;
        const uint32_t suffix = kmer & ((1u << shift) - 1),
                       prefix = kmer >> shift >> 2 << 2 << shift, original_base = kmer >> shift & 3;
        for (uint32_t base = 0; base < base_count; ++base) {
            // A substitution.
            if (base != original_base) visit(prefix | base << shift | suffix);
            // An insertion, which pushes the last base out of the k-mer.
            if (base != original_base && suffix_length)
                visit(prefix | base << shift | (original_base << shift | suffix) >> 2);
            // A deletion, after which any base may fill the last position.
            if (suffix_length) visit(prefix | suffix << 2 | base);
        }
    }
}

}  // namespace

// The index needs each base to match itself, and nothing else, at no cost, in both orientations.
bool supports_kmer_neighbours(const Scheme& scheme) {
    for (const CodeLists& matching_codes : scheme.zero_score_codes)
        for (size_t base = 0; base < base_count; ++base)
            if (matching_codes.size() < base_count || matching_codes[base].size() != 1 ||
                matching_codes[base][0] != base)
                return false;
    return scheme.nucleotides;
}

bool KmerNeighbourIndex::can_index(const Costs& costs, SequenceView pattern, int64_t max_edits,
                                   bool force_shortcuts) {
    // A pattern must fit in one 64-bit word and hold only the four bases. Parts much shorter than
    // `max_kmer_length` would match too often by chance.
    return max_edits >= 0 && pattern.size <= 64 &&
           pattern.size / part_count(max_edits) >= (force_shortcuts ? 2 : max_kmer_length - 1) &&
           std::all_of(pattern.bytes, pattern.bytes + pattern.size,
                       [&](uint8_t letter) { return costs.code[letter] < base_count; });
}

KmerNeighbourIndex::KmerNeighbourIndex(const Scheme& scheme, bool transposed,
                                       const std::vector<SequenceView>& patterns, int64_t max_edits)
    : costs_(scheme.costs(transposed)),
      zero_score_codes_(scheme.zero_score_codes[transposed]),
      patterns_(patterns),
      max_edits_(max_edits),
      kmer_length_(std::min(max_kmer_length, patterns.back().size / part_count(max_edits))),
      is_indexed_((1 << 2 * max_kmer_length) / 64),
      match_masks_(patterns.size()) {
    const int64_t parts = part_count(max_edits);
    const size_t kmers = patterns.size() * size_t(parts);
    // A k-mer has fewer than 128 neighbours. The number of buckets is a power of two that exceeds
    // the number of entries.
    bucket_heads_.assign(size_t{256} << int(std::log2(double(kmers))), -1);
    entries_.reserve(128 * kmers);
    for (size_t pattern_index = 0; pattern_index < patterns.size(); ++pattern_index) {
        const SequenceView pattern = patterns[pattern_index];
        for (int64_t index = 0; index < pattern.size; ++index)
            match_masks_[pattern_index][costs_.code[pattern.bytes[index]]] |= uint64_t{1} << index;
        for (int64_t offset = 0; offset < parts * kmer_length_; offset += kmer_length_) {
            uint32_t kmer = 0;
            for (int64_t index = 0; index < kmer_length_; ++index)
                kmer = kmer << 2 | costs_.code[pattern.bytes[offset + index]];
            for_each_neighbour(kmer, int(kmer_length_), [&](uint32_t neighbour) {
                add(neighbour, int32_t(pattern_index), int32_t(offset));
            });
        }
    }
}

void KmerNeighbourIndex::add(uint32_t kmer, int32_t pattern, int32_t offset) {
    int32_t& first = bucket_heads_[kmer & (bucket_heads_.size() - 1)];
    // Different edits can give the same neighbour, which needs only one entry.
    if (first >= 0 && entries_[size_t(first)].kmer == kmer &&
        entries_[size_t(first)].pattern == pattern && entries_[size_t(first)].offset == offset)
        return;
    entries_.push_back({kmer, pattern, offset, first});
    first = int32_t(entries_.size() - 1);
    is_indexed_[kmer / 64] |= uint64_t{1} << kmer % 64;
}

// Computes the edit distance of a pattern that begins within `max_edits_` of `start`, and updates
// `best_hit` if it is lower, or equal and ends later. This is Myers' bit-parallel recurrence, as in
// simd/edit_lanes.hpp: `plus` and `minus` mark the vertical differences of +1 and -1, and `rises`
// and `falls` the horizontal ones.
void KmerNeighbourIndex::verify_candidate(SequenceView text, int64_t start, size_t pattern,
                                          EditHit& best_hit) const {
    const MatchMasks& matches = match_masks_[pattern];
    const int64_t size = patterns_[pattern].size,
                  to = std::min(start + size + max_edits_, text.size);
    uint64_t plus = ~uint64_t{0}, minus = 0;
    int64_t distance = size;
    for (int64_t j = std::max<int64_t>(start - max_edits_, 0); j < to; ++j) {
        const uint64_t match_mask =
                           matches[std::min<size_t>(costs_.code[text.bytes[j]], base_count)],
                       vertical = match_mask | minus,
                       horizontal = (((match_mask & plus) + plus) ^ plus) | match_mask,
                       rises = minus | ~(horizontal | plus), falls = plus & horizontal;
        distance += int64_t(rises >> (size - 1) & 1) - int64_t(falls >> (size - 1) & 1);
        plus = falls << 1 | ~(vertical | rises << 1);
        minus = rises << 1 & vertical;
        if (distance < best_hit.distance || (distance == best_hit.distance && j >= best_hit.to))
            best_hit = {distance, j + 1, j + 1};
    }
}

std::vector<EditHit> KmerNeighbourIndex::scan(SequenceView text, Worker& worker) const {
    std::vector<EditHit> best_hits(patterns_.size(), {max_edits_ + 1, 0, 0});
    // After this many candidates, scanning without the index is estimated to be faster.
    int64_t verification_budget = text.size / 256 * int64_t(patterns_.size() + 16);
    constexpr int64_t block_length = 1024;
    // Each indexed k-mer that occurs in the block, with its end position there.
    std::pair<uint32_t, int32_t> candidates[block_length];
    const uint32_t mask = (1u << 2 * kmer_length_) - 1;
    uint32_t recent_bases = 0;
    // Any other letter code is read as a base, and the end of the text is padded by one base. Both
    // can only add candidates.
    for (int64_t start = 0; start <= text.size; start += block_length) {
        size_t count = 0;
        const auto read_base = [&](uint32_t base, int32_t index) {
            recent_bases = recent_bases << 2 | base;
            const uint32_t kmer = recent_bases & mask;
            // Always storing the k-mer, and counting it only if it is indexed, avoids a branch.
            candidates[count] = {kmer, index + 1};
            count += is_indexed_[kmer / 64] >> kmer % 64 & 1;
        };
        const auto size = int32_t(std::min(block_length, text.size - start));
        for (int32_t index = 0; index < size; ++index)
            read_base(costs_.code[text.bytes[start + index]] % base_count, index);
        if (size < block_length) read_base(0, size);
        for (size_t index = 0; index < count; ++index) {
            const auto [text_kmer, end] = candidates[index];
            for (int32_t next = bucket_heads_[text_kmer & (bucket_heads_.size() - 1)]; next >= 0;) {
                const Entry& entry = entries_[size_t(next)];
                next = entry.next;
                if (entry.kmer != text_kmer) continue;
                const auto pattern = size_t(entry.pattern);
                verify_candidate(text, start + end - kmer_length_ - entry.offset, pattern,
                                 best_hits[pattern]);
                --verification_budget;
            }
        }
        if (worker.control.stopped()) throw Stopped{};
        if (verification_budget < 0 && worker.shortcuts != Shortcuts::always)
            return scan_without_index(text, worker);
    }
    return best_hits;
}

// Scans the whole text for every pattern, which is faster in repeats with very many candidates.
std::vector<EditHit> KmerNeighbourIndex::scan_without_index(SequenceView text,
                                                            Worker& worker) const {
    std::vector<EditHit> best_hits;
    for (auto first = patterns_.begin(), last = first; first != patterns_.end(); first = last) {
        last += std::min<std::ptrdiff_t>(patterns_per_scan(worker.build, first->size),
                                         patterns_.end() - first);
        for (const EditHit hit : scan_edit_distances(costs_, zero_score_codes_, text, {first, last},
                                                     /*work=*/0, worker))
            best_hits.push_back(hit);
    }
    return best_hits;
}

}  // namespace nwsw
