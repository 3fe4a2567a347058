function result = code(varargin)
    %CODE Build a code, and get its matrices.
    %   C = polarspectrum.code(NAME, VALUE, ...) takes the options of "polarspectrum code". C has
    %   C.generator and C.parity_check, and the other functions take it as 'code'.
    %
    %     c = polarspectrum.code('nr', 'pdcch', 'payload', 40, 'length', 108);
    result = polarspectrum.internal.call('code', varargin);
end
