function result = plot(varargin)
    %PLOT Draw spectra, union bounds or simulated error rates into a file.
    %   polarspectrum.plot('output', FILE, NAME, VALUE, ...) takes the options of
    %   "polarspectrum plot", and 'files' as compare does. It needs Python's matplotlib.
    %   'points' names a CSV file of your own points, or is a cell array of such names.
    %
    %     polarspectrum.plot('length', 32, 'dimension', 16, 'complete', true, 'output', 'a.svg');
    result = polarspectrum.internal.call('plot', varargin);
end
