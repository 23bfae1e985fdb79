#include "short_in_long/kmer_neighbours.hpp"

#include <algorithm>
#include <cmath>

namespace nwsw {
namespace {

constexpr int64_t max_kmer_length = 10;

int64_t parts_for(int64_t max_edits) { return max_edits / 2 + 1; }

// Of a word of `length` bases, at two bits each with the first highest.
template <class Visit>
void for_each_neighbour(uint32_t kmer, int length, Visit visit) {
    visit(kmer);
    for (int after = 0; after < length; ++after) {  // the letters after the edited one
        const int shift = 2 * after;
        const uint32_t tail = kmer & ((1u << shift) - 1), head = kmer >> shift >> 2 << 2 << shift,
                       own = kmer >> shift & 3;
        for (uint32_t base = 0; base < base_count; ++base) {
            if (base != own) visit(head | base << shift | tail);
            if (base != own && after) visit(head | base << shift | (own << shift | tail) >> 2);
            if (after) visit(head | tail << 2 | base);  // Any letter may follow a shorter word.
        }
    }
}

}  // namespace

// A base must be free to pair with itself alone, on either side.
bool supports_kmer_neighbours(const Scheme& scheme) {
    for (const CodeLists& partners : scheme.zero_score_codes)
        for (size_t base = 0; base < base_count; ++base)
            if (partners.size() < base_count || partners[base].size() != 1 ||
                partners[base][0] != base)
                return false;
    return scheme.nucleotides;
}

bool KmerNeighbourIndex::can_index(const Costs& costs, SequenceView pattern, int64_t max_edits,
                                   bool force_shortcuts) {
    return max_edits >= 0 && pattern.size <= 64 &&
           pattern.size / parts_for(max_edits) >= (force_shortcuts ? 2 : max_kmer_length - 1) &&
           std::all_of(pattern.bytes, pattern.bytes + pattern.size,
                       [&](uint8_t letter) { return costs.code[letter] < base_count; });
}

KmerNeighbourIndex::KmerNeighbourIndex(const Scheme& scheme, bool transposed,
                                       const std::vector<SequenceView>& patterns, int64_t max_edits)
    : costs_(scheme.costs(transposed)),
      zero_score_codes_(scheme.zero_score_codes[transposed]),
      patterns_(patterns),
      max_edits_(max_edits),
      length_(std::min(max_kmer_length, patterns.back().size / parts_for(max_edits))),
      held_((1 << 2 * max_kmer_length) / 64),
      matches_(patterns.size()) {
    const int64_t parts = parts_for(max_edits);
    const size_t kmers = patterns.size() * size_t(parts);
    firsts_.assign(size_t{256} << int(std::log2(double(kmers))), -1);
    entries_.reserve(128 * kmers);
    for (size_t number = 0; number < patterns.size(); ++number) {
        const SequenceView pattern = patterns[number];
        for (int64_t at = 0; at < pattern.size; ++at)
            matches_[number][costs_.code[pattern.bytes[at]]] |= uint64_t{1} << at;
        for (int64_t offset = 0; offset < parts * length_; offset += length_) {
            uint32_t kmer = 0;
            for (int64_t at = 0; at < length_; ++at)
                kmer = kmer << 2 | costs_.code[pattern.bytes[offset + at]];
            for_each_neighbour(kmer, int(length_), [&](uint32_t neighbour) {
                add(neighbour, int32_t(number), int32_t(offset));
            });
        }
    }
}

void KmerNeighbourIndex::add(uint32_t kmer, int32_t pattern, int32_t offset) {
    int32_t& first = firsts_[kmer & (firsts_.size() - 1)];
    if (first >= 0 && entries_[size_t(first)].kmer == kmer &&
        entries_[size_t(first)].pattern == pattern && entries_[size_t(first)].offset == offset)
        return;
    entries_.push_back({kmer, pattern, offset, first});
    first = int32_t(entries_.size() - 1);
    held_[kmer / 64] |= uint64_t{1} << kmer % 64;
}

// The recurrence of simd/edit_lanes.hpp, for one pattern that begins about at `start`.
void KmerNeighbourIndex::keep_nearest(SequenceView text, int64_t start, size_t pattern,
                                      EditHit& nearest) const {
    const Matches& matches = matches_[pattern];
    const int64_t size = patterns_[pattern].size,
                  to = std::min(start + size + max_edits_, text.size);
    uint64_t plus = ~uint64_t{0}, minus = 0;
    int64_t distance = size;
    for (int64_t j = std::max<int64_t>(start - max_edits_, 0); j < to; ++j) {
        const uint64_t same = matches[std::min<size_t>(costs_.code[text.bytes[j]], base_count)],
                       vertical = same | minus, horizontal = (((same & plus) + plus) ^ plus) | same,
                       rises = minus | ~(horizontal | plus), falls = plus & horizontal;
        distance += int64_t(rises >> (size - 1) & 1) - int64_t(falls >> (size - 1) & 1);
        plus = falls << 1 | ~(vertical | rises << 1);
        minus = rises << 1 & vertical;
        if (distance < nearest.distance || (distance == nearest.distance && j >= nearest.to))
            nearest = {distance, j + 1, j + 1};
    }
}

std::vector<EditHit> KmerNeighbourIndex::scan(SequenceView text, Worker& worker) const {
    std::vector<EditHit> nearest(patterns_.size(), {max_edits_ + 1, 0, 0});
    int64_t allowed = text.size / 256 * int64_t(patterns_.size() + 16);
    constexpr int64_t block = 1024;
    std::pair<uint32_t, int32_t> found[block];  // a word, and its end within the block
    const uint32_t mask = (1u << 2 * length_) - 1;
    uint32_t letters = 0;
    // Any other letter is read as a base, and the end is padded, which can only add places.
    for (int64_t start = 0; start <= text.size; start += block) {
        size_t count = 0;
        const auto read = [&](uint32_t base, int32_t at) {
            letters = letters << 2 | base;
            const uint32_t kmer = letters & mask;
            found[count] = {kmer, at + 1};
            count += held_[kmer / 64] >> kmer % 64 & 1;
        };
        const auto size = int32_t(std::min(block, text.size - start));
        for (int32_t at = 0; at < size; ++at)
            read(costs_.code[text.bytes[start + at]] % base_count, at);
        if (size < block) read(0, size);
        for (size_t at = 0; at < count; ++at) {
            const auto [met, end] = found[at];
            for (int32_t next = firsts_[met & (firsts_.size() - 1)]; next >= 0;) {
                const Entry& entry = entries_[size_t(next)];
                next = entry.next;
                if (entry.kmer != met) continue;
                const auto pattern = size_t(entry.pattern);
                keep_nearest(text, start + end - length_ - entry.offset, pattern, nearest[pattern]);
                --allowed;
            }
        }
        if (worker.control.stopped()) throw Stopped{};
        if (allowed < 0 && worker.shortcuts != Shortcuts::always)
            return scan_every_letter(text, worker);
    }
    return nearest;
}

// For repeats that hold so many neighbours that this is sooner.
std::vector<EditHit> KmerNeighbourIndex::scan_every_letter(SequenceView text,
                                                           Worker& worker) const {
    std::vector<EditHit> nearest;
    for (auto first = patterns_.begin(), last = first; first != patterns_.end(); first = last) {
        last += std::min<std::ptrdiff_t>(patterns_per_scan(worker.build, first->size),
                                         patterns_.end() - first);
        for (const EditHit one :
             scan_edit_distances(costs_, zero_score_codes_, text, {first, last}, 0, worker))
            nearest.push_back(one);
    }
    return nearest;
}

}  // namespace nwsw
