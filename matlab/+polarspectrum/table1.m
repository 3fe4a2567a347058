function result = table1(varargin)
    %TABLE1 Count the paper's Table I.
    %   R = polarspectrum.table1() has a result as from spectrum for each of its 16 codes.
    result = polarspectrum.internal.call('table1', varargin);
end
