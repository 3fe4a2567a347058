function result = search(part, varargin)
    %SEARCH Search for a better code of the same size.
    %   R = polarspectrum.search(PART, NAME, VALUE, ...) takes the options of
    %   "polarspectrum search PART", for 'conv', 'crc', 'pattern', 'info_set' or 'sums'. R is as
    %   from design, and R.original is the code that the search started from.
    %
    %     r = polarspectrum.search('conv', 'length', 32, 'dimension', 12, 'degree', 4);
    result = polarspectrum.internal.call(['search ' char(part)], varargin);
end
