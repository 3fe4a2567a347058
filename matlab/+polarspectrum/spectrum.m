function result = spectrum(varargin)
    %SPECTRUM Count the words of a code by weight, exactly.
    %   R = polarspectrum.spectrum(NAME, VALUE, ...) takes the options of the command
    %   "polarspectrum spectrum", with underscores. Without 'w_end' or 'complete' it finds the
    %   minimum distance and counts its words. Index vectors count from 1.
    %
    %     r = polarspectrum.spectrum('nr', 'uci', 'payload', 84, 'length', 160);
    %     r = polarspectrum.spectrum('length', 80, 'dimension', 40, 'conv', [1 0 1 1 0 1 1]);
    %     r = polarspectrum.spectrum('info_set', [4 6 7 8], 'mother_length', 8, 'w_end', 8);
    %     r = polarspectrum.spectrum('generator', [1 1 0 0; 0 1 1 1], 'complete', true);
    %
    %   R.weights and R.counts are exact up to weight R.w_end, and R.d_min is the least weight
    %   above 0. A count past 2^53 does not fit a double: R.counts_text has all its digits.
    %   For a minimum distance, R.d_min_range is proved even if 'time_limit' stopped the run, and
    %   R.lightest_word attains its upper end. 'outside' leaves out the words of a subcode.
    %
    %   See also polarspectrum.simulate, polarspectrum.design.
    result = polarspectrum.internal.call('spectrum', varargin);
end
