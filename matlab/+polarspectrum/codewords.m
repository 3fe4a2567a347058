function result = codewords(varargin)
    %CODEWORDS List the light words of a code.
    %   R = polarspectrum.codewords(NAME, VALUE, ...) takes the options of
    %   "polarspectrum codewords". Each row of R.words is a word. With 'messages', R.messages has
    %   its message. With 'by_row' or 'ensemble', R has counts instead.
    %
    %     r = polarspectrum.codewords('length', 32, 'dimension', 16, 'messages', true);
    result = polarspectrum.internal.call('codewords', varargin);
end
