#include "short_in_long/neighbours.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "short_in_long/word_index.hpp"

namespace nwsw {
namespace {

constexpr int64_t longest_word = 10;

int64_t parts_for(int64_t most_edits) { return most_edits / 2 + 1; }

// Of a word of `length` bases, at two bits each with the first highest.
template <class Visit>
void for_each_neighbour(uint32_t word, int length, Visit visit) {
    visit(word);
    for (int after = 0; after < length; ++after) {  // the letters after the edited one
        const int shift = 2 * after;
        const uint32_t tail = word & ((1u << shift) - 1), head = word >> shift >> 2 << 2 << shift,
                       own = word >> shift & 3;
        for (uint32_t base = 0; base < bases; ++base) {
            if (base != own) visit(head | base << shift | tail);
            if (base != own && after) visit(head | base << shift | (own << shift | tail) >> 2);
            if (after) visit(head | tail << 2 | base);  // Any letter may follow a shorter word.
        }
    }
}

class Neighbours {
  public:
    struct Entry {
        uint32_t word;
        int32_t pattern, offset, next;
    };

    explicit Neighbours(size_t words) : firsts_(size_t{256} << int(std::log2(double(words))), -1) {
        entries_.reserve(128 * words);
    }

    void add(uint32_t word, int32_t pattern, int32_t offset) {
        int32_t& first = firsts_[word & (firsts_.size() - 1)];
        if (first >= 0 && entries_[size_t(first)].word == word &&
            entries_[size_t(first)].pattern == pattern && entries_[size_t(first)].offset == offset)
            return;
        entries_.push_back({word, pattern, offset, first});
        first = int32_t(entries_.size() - 1);
        held_[word / 64] |= uint64_t{1} << word % 64;
    }

    bool holds(uint32_t word) const { return held_[word / 64] >> word % 64 & 1; }

    template <class Visit>
    void for_each(uint32_t word, Visit visit) const {
        for (int32_t at = firsts_[word & (firsts_.size() - 1)]; at >= 0;
             at = entries_[size_t(at)].next)
            if (entries_[size_t(at)].word == word) visit(entries_[size_t(at)]);
    }

  private:
    std::vector<uint64_t> held_ = std::vector<uint64_t>((1 << 2 * longest_word) / 64);
    std::vector<int32_t> firsts_;
    std::vector<Entry> entries_;
};

using Matches = std::array<uint64_t, bases + 1>;  // the last is for every other letter

// The recurrence of vector/edit_lanes.hpp, for one pattern.
void keep_nearest(const Costs& costs, Text text, int64_t from, int64_t to, const Matches& matches,
                  int64_t size, Nearest& nearest) {
    uint64_t plus = ~uint64_t{0}, minus = 0;
    int64_t distance = size;
    for (int64_t j = from; j < to; ++j) {
        const uint64_t same = matches[std::min<size_t>(costs.code[text.bytes[j]], bases)],
                       vertical = same | minus, horizontal = (((same & plus) + plus) ^ plus) | same,
                       rises = minus | ~(horizontal | plus), falls = plus & horizontal;
        distance += int64_t(rises >> (size - 1) & 1) - int64_t(falls >> (size - 1) & 1);
        plus = falls << 1 | ~(vertical | rises << 1);
        minus = rises << 1 & vertical;
        if (distance < nearest.distance || (distance == nearest.distance && j >= nearest.to))
            nearest = {distance, j + 1, j + 1};
    }
}

}  // namespace

bool suits_neighbours(const Scheme& scheme, Text pattern, int64_t most_edits, bool eager) {
    const Costs& costs = scheme.costs(false);
    if (!scheme.nucleotides || most_edits < 0 || pattern.size > 64 ||
        pattern.size / parts_for(most_edits) < (eager ? 2 : longest_word - 1))
        return false;
    // A base must be free to pair with itself alone, on either side.
    for (const Partners& partners : scheme.costless)
        for (size_t base = 0; base < bases; ++base)
            if (partners.size() < bases || partners[base].size() != 1 || partners[base][0] != base)
                return false;
    return std::all_of(pattern.bytes, pattern.bytes + pattern.size,
                       [&](uint8_t letter) { return costs.code[letter] < bases; });
}

std::optional<std::vector<Nearest>> scan_neighbours(const Costs& costs, Text text,
                                                    const std::vector<Text>& patterns,
                                                    int64_t most_edits, Worker& worker) {
    const int64_t parts = parts_for(most_edits);
    int64_t length = longest_word;
    for (const Text pattern : patterns) length = std::min(length, pattern.size / parts);

    Neighbours neighbours(patterns.size() * size_t(parts));
    std::vector<Matches> matches(patterns.size());
    for (size_t number = 0; number < patterns.size(); ++number) {
        const Text pattern = patterns[number];
        for (int64_t at = 0; at < pattern.size; ++at)
            matches[number][costs.code[pattern.bytes[at]]] |= uint64_t{1} << at;
        for (int64_t offset = 0; offset < parts * length; offset += length) {
            uint32_t word = 0;
            for (int64_t at = 0; at < length; ++at)
                word = word << 2 | costs.code[pattern.bytes[offset + at]];
            for_each_neighbour(word, int(length), [&](uint32_t neighbour) {
                neighbours.add(neighbour, int32_t(number), int32_t(offset));
            });
        }
    }

    std::vector<Nearest> nearest(patterns.size(), {most_edits + 1, 0, 0});
    int64_t allowed = worker.shortcuts == Shortcuts::always
                          ? INT64_MAX
                          : text.size / 256 * int64_t(patterns.size() + 16);
    constexpr int64_t block = 1024;
    std::pair<uint32_t, int64_t> found[block];
    uint32_t word = 0;
    // Any other letter is read as a base, and the end is padded, which can only add places.
    for (int64_t start = 0; start <= text.size; start += block) {
        size_t count = 0;
        for (int64_t at = start; at < std::min(start + block, text.size + 1); ++at) {
            const uint32_t base = at < text.size ? costs.code[text.bytes[at]] % bases : 0;
            word = (word << 2 | base) & ((1u << 2 * length) - 1);
            found[count] = {word, at + 1 - length};
            count += neighbours.holds(word);
        }
        for (size_t at = 0; at < count; ++at) {
            neighbours.for_each(found[at].first, [&](const Neighbours::Entry& entry) {
                const auto number = size_t(entry.pattern);
                const int64_t from = found[at].second - entry.offset, size = patterns[number].size;
                keep_nearest(costs, text, std::max<int64_t>(from - most_edits, 0),
                             std::min(from + size + most_edits, text.size), matches[number], size,
                             nearest[number]);
                --allowed;
            });
        }
        if (worker.control.stopped()) throw Stopped{};
        if (allowed < 0) return std::nullopt;
    }
    return nearest;
}

}  // namespace nwsw
