// One gene's letters and edits as it reads them: the twin of model/proteins/coding.py.
#pragma once

#include <string_view>

#include "proteins/gene.hpp"

namespace nwsw {

constexpr char unknown = '?';

struct Edit {
    int64_t start, stop;
    std::string letters;
};

struct Lap {
    std::string_view target;
    int64_t start, size;
    std::vector<Edit> edits;

    bool holds(int64_t position) const {
        const auto length = int64_t(target.size());
        return (position + length - start % length) % length < size;
    }
};

class Coding {
  public:
    Coding(const Gene& gene, const Lap& lap) : gene_(gene), lap_(lap) {
        for (const auto& [start, stop] : gene.parts) size += stop - start;
        size = std::max<int64_t>(size - gene.skipped, 0) / 3 * 3;
    }

    std::string bases(int64_t start, int64_t stop) const {
        std::string letters;
        int64_t before = -gene_.skipped;
        for (const auto& [low, high] : gene_.parts) {
            for (int64_t k = std::max<int64_t>(start - before, 0);
                 k < std::min(stop - before, high - low); ++k) {
                const int64_t at = gene_.is_minus ? high - 1 - k : low + k;
                letters += lap_.holds(at) ? as_read(lap_.target.at(size_t(at))) : unknown;
            }
            before += high - low;
        }
        return letters;
    }

    char residue(int64_t start, std::string_view codon) const {
        if (codon.find(unknown) != codon.npos) return unknown;
        if (!start && gene_.starts.find(codon) != codon.npos && codon == bases(0, 3)) return 'M';
        char meaning = 0;
        for (const char a : bases_of(codon[0]))
            for (const char b : bases_of(codon[1]))
                for (const char c : bases_of(codon[2])) {
                    const char one =
                        gene_.residues.at(size_t(16 * (a - '0') + 4 * (b - '0') + c - '0'));
                    meaning = meaning && meaning != one ? 'X' : one;
                }
        return meaning;
    }

    std::vector<Edit> edits(const std::vector<size_t>& nearby) const {
        std::vector<Edit> placed;
        for (const size_t number : nearby) placed.push_back(least_harmful(number));
        return within_the_gene(placed);
    }

    int64_t size = 0;

  private:
    enum Harm { harmless, coding, splicing };

    // As the digits of A, C, G and T.
    static std::string_view bases_of(char letter) {
        constexpr std::string_view codes = "ACGTRYSWKMBDHV",
                                   bases[] = {"0",  "1",  "2",  "3",   "02",  "13",  "12",
                                              "03", "23", "01", "123", "023", "013", "012"};
        const size_t at = codes.find(letter);
        return at == codes.npos ? "0123" : bases[at];
    }

    static char as_dna(char letter) { return letter == 'U' ? 'T' : letter; }

    char as_read(char letter) const {
        constexpr std::string_view from = "ACGTURYKMBDHV", to = "TGCAAYRMKVHDB";
        const size_t at = gene_.is_minus ? from.find(letter) : from.npos;
        return at == from.npos ? as_dna(letter) : to[at];
    }

    Edit least_harmful(size_t number) const {
        const int64_t limit = number + 1 < lap_.edits.size() ? lap_.edits[number + 1].start
                                                             : int64_t(lap_.target.size());
        Edit best = lap_.edits[number], moved = best;
        auto& [start, stop, letters] = moved;
        if (!letters.empty() && stop > start) return best;
        for (Harm least = harm(best); least != harmless && stop < limit && lap_.holds(stop);) {
            const char leaving = letters.empty() ? lap_.target[size_t(start)] : letters[0];
            if (as_dna(leaving) != as_dna(lap_.target[size_t(stop)])) break;
            ++start, ++stop;
            if (!letters.empty()) std::rotate(letters.begin(), letters.begin() + 1, letters.end());
            if (const Harm own = harm(moved); own < least) best = moved, least = own;
        }
        return best;
    }

    Harm harm(const Edit& edit) const {
        for (const auto& [start, stop] : gene_.splice_sites)
            if (edit.start < stop && start < edit.stop) return splicing;
        return within_the_gene({edit}).empty() ? harmless : coding;
    }

    std::vector<Edit> within_the_gene(const std::vector<Edit>& edits) const {
        std::vector<Edit> within;
        const Edit* last = nullptr;
        int64_t before = -gene_.skipped;
        for (const auto& [low, high] : gene_.parts) {
            for (size_t k = 0; k < edits.size(); ++k) {
                const Edit& edit = edits[gene_.is_minus ? edits.size() - 1 - k : k];
                const int64_t from =
                                  before + (gene_.is_minus ? high - edit.stop : edit.start - low),
                              start = std::max({from, before, int64_t(0)}),
                              stop = std::min(
                                  {from + edit.stop - edit.start, before + high - low, size});
                if (edit.start == edit.stop ? start != stop || !start || start == size
                                            : start >= stop)
                    continue;
                if (last == &edit && within.back().start == start && within.back().stop == stop)
                    continue;
                last = &edit;
                within.push_back({start, stop, edit.letters});
                std::string& letters = within.back().letters;
                if (gene_.is_minus) std::reverse(letters.begin(), letters.end());
                for (char& letter : letters) letter = as_read(letter);
            }
            before += high - low;
        }
        return within;
    }

    const Gene& gene_;
    const Lap& lap_;
};

}  // namespace nwsw
