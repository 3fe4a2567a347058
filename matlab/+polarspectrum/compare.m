function result = compare(varargin)
    %COMPARE Count several codes up to the same weight.
    %   R = polarspectrum.compare('files', {A, B}, NAME, VALUE, ...) takes the options of
    %   "polarspectrum compare". A and B are names of files, or results of these functions. R(1)
    %   and R(2) are as from spectrum.
    %
    %     a = polarspectrum.code('length', 64, 'dimension', 32);
    %     r = polarspectrum.compare('files', {a}, 'length', 64, 'dimension', 32, 'conv', '0o133');
    result = polarspectrum.internal.call('compare', varargin);
end
