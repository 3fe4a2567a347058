function result = design(varargin)
    %DESIGN Design a code for a list decoder.
    %   D = polarspectrum.design(NAME, VALUE, ...) takes the options of the command
    %   "polarspectrum design", with underscores. It works for a minute, unless 'time_limit' or
    %   'tries' ends it sooner.
    %
    %     d = polarspectrum.design('length', 48, 'dimension', 24, 'list_size', 8, ...
    %                              'ebn0_db', 3, 'tries', 4);
    %     r = polarspectrum.simulate('code', d.code, 'ebn0_db', 1:3);
    %
    %   D.code is the best code, with indices from 1, and D.generator its matrix. D also has its
    %   light words and its error rate, as spectrum and simulate name them. D.candidates has the
    %   same for each code that was kept, and D.nr for the 5G code of this size.
    %
    %   With 'false_alarm' or 'crc' the code has a CRC. Give simulate 'crc_paths', D.crc_paths too,
    %   for the decoder that D.false_alarm holds for. D.nr_gain.db is the gain over 5G, or NaN.
    %
    %   See also polarspectrum.spectrum, polarspectrum.simulate.
    result = polarspectrum.internal.call('design', varargin);
end
